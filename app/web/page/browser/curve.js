// The signature curve, with the closed forms and any pinned curves. A click or an arrow key chooses a point.
import { echarts } from "nicegui-echart";
import { given } from "orthobuckle/given.js";

const BLUE = "#0072B2";
const OTHERS = ["#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#6a3d9a", "#8c564b", "#444444"];
const PINS = ["#555555", "#9467bd", "#8c6d31", "#17becf"];
const SYMBOLS = ["rect", "triangle", "diamond"];
// In pixels. A click this close to a minimum is meant for it.
const SNAP = 8;

const figures = (value) => String(Number(value.toPrecision(4)));
const points = (lengths, values) => lengths.map((length, number) => [length, values[number]]);

function line(name, data, color, width, type = "solid") {
  return { name, data, color, type: "line", symbol: "none", itemStyle: { opacity: 0 }, silent: true, lineStyle: { width, type } };
}

export default {
  mixins: [given({ curve: undefined, pins: [], chosen: null })],
  emits: ["choose"],
  template: `
    <div class="curve-view" :class="{ none: curve === null }">
      <div ref="chart" class="canvas" :tabindex="curve ? 0 : null" role="slider" aria-orientation="horizontal"
        aria-label="Signature curve. The arrow keys choose the half-wavelength whose mode is shown."
        :aria-valuenow="chosen ?? 0" :aria-valuemin="curve?.lengths[0]" :aria-valuemax="curve?.lengths.at(-1)"
        @keydown="step"></div>
      <p v-for="text in remarks" class="note">{{ text }}</p>
    </div>`,
  computed: {
    alike() {
      return this.pins.map((pin) => pin && this.curve && ["x", "y", "basis"].every((key) => pin[key] === this.curve[key]));
    },
    remarks() {
      if (!this.curve) return [];
      const apart = this.pins.flatMap((pin, number) => (pin && !this.alike[number] ? [number + 1] : []));
      const above = this.curve.formulas.filter(([, value]) => value > this.top).map(([name]) => name);
      return [
        ...apart.map((number) => `Pin ${number} is not drawn, since it has another load or other units.`),
        ...(above.length ? [`Above the chart: ${above.join(", ")}.`] : []),
      ];
    },
    top() {
      return Math.max(this.curve.top, ...this.pins.map((pin, number) => (this.alike[number] ? pin.top : 0)));
    },
  },
  mounted() {
    this.chart = echarts.init(this.$refs.chart, null, { renderer: "svg" });
    this.chart.getZr().on("click", (event) => this.click([event.offsetX, event.offsetY]));
    this.observer = new ResizeObserver(this.draw);
    this.observer.observe(this.$refs.chart);
    this.$watch(() => [this.curve, this.pins, this.chosen], this.draw, { flush: "post" });
  },
  beforeUnmount() {
    this.observer.disconnect();
    this.chart.dispose();
  },
  methods: {
    draw() {
      const curve = this.curve;
      const { clientWidth: width, clientHeight: height } = this.$refs.chart ?? {};
      // A chart that is drawn while it is hidden stays broken.
      if (!curve || !width || !height) return this.chart.clear();
      if (width !== this.chart.getWidth() || height !== this.chart.getHeight()) {
        this.chart.clear();
        this.chart.resize();
      }
      const [first, last] = [curve.lengths[0], curve.lengths.at(-1)];
      const [lowest, ...higher] = curve.lines;
      const series = [
        line("lowest mode", points(curve.lengths, lowest), BLUE, 2.5),
        ...higher.map((values) => line("higher modes", points(curve.lengths, values), "#999999", 1)),
        ...curve.pure.map(([name, values], i) => line(name, points(curve.lengths, values), OTHERS[i + 1], 1, "dashed")),
        ...curve.formulas.flatMap((formula, number) => this.formula(formula, number)),
      ];
      if (curve.lengths.length < 20) Object.assign(series[0], { symbol: "circle", itemStyle: {} });
      this.pins.forEach((pin, number) => {
        if (this.alike[number]) series.push(line(`pin ${number + 1}`, points(pin.lengths, pin.lines[0]), PINS[number], 1.5, [6, 3]));
      });
      if (curve.member) {
        series.push(line(curve.member[0], [first, last].map((length) => [length, curve.member[1]]), "#111111", 1.2));
      }
      const named = [...new Set(series.map((each) => each.name))];
      series.push(this.marks());
      if (this.chosen) series.push(line("chosen", [0, this.top].map((value) => [this.chosen, value]), "#555555", 1, [2, 3]));
      const axis = { nameLocation: "middle", nameTextStyle: { color: "#333" }, splitLine: { lineStyle: { color: "#eceff2" } } };
      const legendRows = Math.ceil((named.join("").length * 5.5 + named.length * 34) / this.chart.getWidth());
      this.chart.setOption(
        {
          animation: false,
          textStyle: { fontFamily: "Roboto, sans-serif" },
          grid: { left: 56, right: 14, top: 12, bottom: 46 + 17 * legendRows },
          legend: { data: named, bottom: 0, itemGap: 9, itemWidth: 14, itemHeight: 8, textStyle: { fontSize: 11 }, selectedMode: false },
          xAxis: {
            ...axis,
            type: "log",
            name: curve.x,
            nameGap: 24,
            min: first / (first === last ? 2 : 1),
            max: last * (first === last ? 2 : 1),
            minorTick: { show: true, splitNumber: 9 },
            axisLabel: { formatter: figures, showMinLabel: false, showMaxLabel: false },
          },
          yAxis: { ...axis, name: curve.y, nameGap: 42, min: 0, max: this.top, axisLabel: { formatter: figures, showMaxLabel: false } },
          series,
        },
        { notMerge: true },
      );
    },
    // A local formula is a short level line, and a global one is a point on the member's own half-wave.
    formula([name, value, length, isLocal], number) {
      if (value > this.top) return [];
      const colour = OTHERS[number % OTHERS.length];
      const lengths = this.curve.lengths;
      if (isLocal) {
        const middle = length ?? Math.sqrt(lengths[0] * lengths.at(-1));
        return [line(name, [middle / 2.2, middle * 2.2].map((end) => [end, value]), colour, 1.3, "dashed")];
      }
      const symbol = SYMBOLS[number % SYMBOLS.length];
      return length ? [{ name, type: "scatter", data: [[length, value]], color: colour, symbol, symbolSize: 7, silent: true }] : [];
    },
    marks() {
      return {
        type: "scatter",
        data: this.curve.marks.map(([length, value, kind]) => ({ value: [length, value], name: `${kind} ${figures(value)}` })),
        symbolSize: 9,
        z: 5,
        itemStyle: { color: "white", borderColor: BLUE, borderWidth: 2, opacity: 1 },
        label: { show: true, position: "top", distance: 8, formatter: (point) => point.name, fontSize: 11, color: "#222", textBorderColor: "white", textBorderWidth: 3 },
        labelLayout: { moveOverlap: "shiftY" },
      };
    },
    click(pixel) {
      if (!this.curve || !this.chart.containPixel("grid", pixel)) return;
      const away = (length) => Math.abs(this.chart.convertToPixel({ xAxisIndex: 0 }, length) - pixel[0]);
      const nearest = (lengths) => lengths.reduce((best, length) => (away(length) < away(best) ? length : best));
      const marked = this.curve.marks.map(([length]) => length).filter((length) => away(length) < SNAP);
      this.$emit("choose", nearest(marked.length ? marked : this.curve.lengths));
    },
    step(event) {
      const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -1e6, End: 1e6 }[event.key];
      if (!way || !this.curve) return;
      event.preventDefault();
      const stops = [...new Set([...this.curve.lengths, ...this.curve.marks.map(([length]) => length)])].sort((a, b) => a - b);
      const here = Math.max(stops.findIndex((length) => length >= (this.chosen ?? 0)), 0);
      this.$emit("choose", stops[Math.min(Math.max(here + way, 0), stops.length - 1)]);
    },
  },
};
