// The cross-section to scale. A custom one is drawn here too.
import { STRESS, colourAt, gradient } from "orthobuckle/colours.js";
import { given } from "orthobuckle/given.js";

const WIDTH = 300;
const HEIGHT = 280;
// In the picture's own units.
const DRAG_START = 4;

// The largest of 1, 2 and 5 times a power of ten that is not above this.
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * [5, 2, 1].find((times) => times * power <= size * (1 + 1e-9));
}

export default {
  mixins: [given({ section: null, sketch: null })],
  emits: ["stroke", "drop"],
  data: () => ({ selected: null, drag: null, pointer: null, held: null, ramp: gradient(STRESS) }),
  template: `
    <div class="section-view">
      <svg ref="svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" :class="{ drawing: sketch }" :role="sketch ? 'group' : 'img'"
        :aria-label="isShown ? 'The section ' + section.title : 'The section'" :tabindex="sketch ? -1 : null"
        @pointerdown="press($event, null)" @pointermove="move" @pointerup="release" @pointerleave="leave"
        @keydown.delete="remove">
        <g v-if="sketch" class="grid"><path :d="grid" /></g>
        <g v-if="isShown" v-memo="[facets]" class="live">
          <path :d="facets.map((facet) => facet.path).join('')" class="outline" />
          <path v-for="facet in facets" :d="facet.path" :fill="facet.colour" :stroke="facet.colour" stroke-width="0.6" />
          <circle v-for="point in section.springs" v-bind="at(point)" r="3" class="spring" />
          <path v-for="point in section.held" :d="'M' + place(point) + 'l-5,9h10z'" />
          <path :d="'M' + place(section.centroid) + 'm-6,0h12m-6,-6v12'" class="centroid" />
          <circle v-if="section.shearCentre" v-bind="at(section.shearCentre)" r="4.5" class="shear-centre" />
        </g>
        <g v-if="sketch">
          <path v-for="wall in walls" :d="wall.path" class="wall" />
          <path v-if="nodes.has(selected) && pointer && !drag" :d="'M' + place(nodes.get(selected)) + 'L' + place(pointer)" class="next" />
          <g v-for="[name, point] in nodes" :key="name" class="handle" :class="{ selected: name === selected }"
            :tabindex="nodes.size > 60 ? null : 0" role="button" :aria-label="'Node ' + name" :aria-pressed="name === selected"
            @pointerdown.stop="press($event, name)" @keydown.enter="choose(name)" @keydown="nudge($event, name)"
            @blur="pointer || leave()">
            <circle v-bind="at(point)" r="9" class="reach" />
            <circle v-bind="at(point)" :r="nodes.size > 60 ? 1.5 : 3.5" />
            <text v-if="nodes.size <= 16 || name === selected" :x="place(point)[0] + 6" :y="place(point)[1] - 6">{{ name }}</text>
          </g>
          <text x="4" y="${HEIGHT - 4}">{{ pointer ? 'y ' + pointer[0] + ', z ' + pointer[1] : 'grid ' + 2 * snap }} {{ sketch.unit }}</text>
        </g>
      </svg>
      <div v-if="isShown && section.legend" class="legend live">
        <div>{{ section.legend }}</div>
        <div class="ramp" :style="ramp"></div>
        <div class="ends"><span>−{{ section.limit }}</span><span>0</span><span>{{ section.limit }}</span></div>
      </div>
      <p v-if="sketch" class="note">Click to add a node, joined to the chosen one. Click a node to choose it or join to it,
        and drag to move it. Esc ends the line, and Delete removes the chosen node.</p>
      <p v-else class="note key">+ centroid <span class="shear-key">○</span> shear centre</p>
    </div>`,
  // Esc ends the line wherever the focus is.
  mounted() {
    window.addEventListener("keydown", this.endLine);
  },
  unmounted() {
    window.removeEventListener("keydown", this.endLine);
  },
  computed: {
    // The last section that was solved has nothing to do with an empty drawing.
    isShown() {
      return Boolean(this.section) && !(this.sketch && !this.sketch.walls.length);
    },
    nodes() {
      const nodes = new Map((this.sketch?.nodes ?? []).map(([name, ...point]) => [name, point]));
      if (this.drag?.place) nodes.set(this.drag.name, this.drag.place);
      return nodes;
    },
    walls() {
      const known = this.sketch.walls.filter((ends) => ends.every((end) => this.nodes.has(end)));
      return known.map((ends) => ({ path: "M" + ends.map((end) => this.place(this.nodes.get(end))).join("L") }));
    },
    fitted() {
      let points = [...this.nodes.values()];
      if (!this.sketch && this.section) {
        points = this.section.facets.flatMap((corners) => this.pairs(corners));
        if (this.section.shearCentre) points.push(this.section.shearCentre);
      }
      const [y, z] = [0, 1].map((axis) => {
        const values = points.length ? points.map((point) => point[axis]) : [0];
        return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      });
      let size = Math.max((y[1] - y[0]) / WIDTH, (z[1] - z[0]) / HEIGHT);
      if (this.sketch && (points.length < 3 || !size)) size = Math.max(size, this.sketch.usualSize / HEIGHT);
      return { y: (y[0] + y[1]) / 2, z: (z[0] + z[1]) / 2, scale: (this.sketch ? 0.7 : 0.86) / (size || 1) };
    },
    // The picture holds still while the pointer is drawing on it.
    frame() {
      return (this.sketch && this.held) || this.fitted;
    },
    snap() {
      return roundStep(10 / this.frame.scale);
    },
    grid() {
      const step = 2 * this.snap;
      const lines = [];
      const { y, z, scale } = this.frame;
      for (let line = -Math.ceil(WIDTH / scale / step); line <= WIDTH / scale / step; line++) {
        const [across, down] = this.place([(Math.round(y / step) + line) * step, (Math.round(z / step) + line) * step]);
        lines.push(`M${across},0V${HEIGHT}M0,${down}H${WIDTH}`);
      }
      return lines.join("");
    },
    facets() {
      return this.section.facets.map((corners, number) => ({
        path: "M" + this.pairs(corners).map(this.place).join("L") + "z",
        colour: this.section.shares ? `rgb(${colourAt(STRESS, (this.section.shares[number] + 1) / 2)})` : "#ccc",
      }));
    },
  },
  methods: {
    pairs: (values) => values.flatMap((value, number) => (number % 2 ? [] : [[value, values[number + 1]]])),
    place([y, z]) {
      const frame = this.frame;
      const place = [WIDTH / 2 + (y - frame.y) * frame.scale, HEIGHT / 2 - (z - frame.z) * frame.scale];
      return place.map((value) => Math.round(100 * value) / 100);
    },
    at(point) {
      const [cx, cy] = this.place(point);
      return { cx, cy };
    },
    snapped(point) {
      return point.map((value) => Number((Math.round(value / this.snap) * this.snap).toPrecision(10)));
    },
    // A point that is nearly level with another node, or under it, is meant to be so.
    aligned(point) {
      const others = [...this.nodes].filter(([name]) => name !== this.drag?.name).map(([, place]) => place);
      return this.snapped(point).map(
        (value, axis) => others.find((place) => Math.abs(place[axis] - point[axis]) < 0.6 * this.snap)?.[axis] ?? value,
      );
    },
    under(event) {
      const spot = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.$refs.svg.getScreenCTM().inverse());
      const { y, z, scale } = this.frame;
      return this.aligned([y + (spot.x - WIDTH / 2) / scale, z - (spot.y - HEIGHT / 2) / scale]);
    },
    press(event, name) {
      if (!this.sketch || event.button) return;
      this.held ??= this.fitted;
      if (name !== null) {
        this.drag = { name, from: [event.clientX, event.clientY], place: null };
        this.$refs.svg.setPointerCapture(event.pointerId);
        return;
      }
      let number = 1;
      while (this.nodes.has(`n${number}`) || `n${number}` === this.selected) number++;
      this.$emit("stroke", { node: `n${number}`, place: this.under(event), after: this.selected ?? undefined });
      this.selected = `n${number}`;
    },
    move(event) {
      if (!this.sketch) return;
      this.held ??= this.fitted;
      this.pointer = this.under(event);
      const drag = this.drag;
      if (!drag || String(drag.place) === String(this.pointer)) return;
      if (drag.place || Math.hypot(event.clientX - drag.from[0], event.clientY - drag.from[1]) > DRAG_START) {
        drag.place = this.pointer;
        this.$emit("stroke", { node: drag.name, place: drag.place, isDragging: true });
      }
    },
    release() {
      const drag = this.drag;
      this.drag = null;
      if (drag?.place) this.$emit("drop");
      else if (drag) this.choose(drag.name);
    },
    endLine(event) {
      if (event.key === "Escape") this.selected = null;
    },
    leave() {
      this.pointer = this.held = null;
    },
    choose(name) {
      if (this.nodes.has(this.selected) && this.selected !== name) {
        this.$emit("stroke", { node: name, after: this.selected });
      }
      this.selected = this.selected === name ? null : name;
    },
    nudge(event, name) {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (!way) return;
      event.preventDefault();
      this.held ??= this.fitted;
      const place = this.snapped(this.nodes.get(name).map((value, axis) => value + way[axis] * this.snap));
      this.$emit("stroke", { node: name, place });
    },
    remove() {
      if (this.nodes.has(this.selected)) this.$emit("stroke", { node: this.selected, remove: true });
      this.selected = null;
    },
  },
  watch: {
    sketch(now) {
      if (!now) this.selected = null;
    },
  },
};
