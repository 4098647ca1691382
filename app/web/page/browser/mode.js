// A mode in three dimensions. It turns with the mouse or the arrow keys.
import { OrbitControls, THREE } from "nicegui-scene";
import { DISPLACEMENT, FAILURE, gradient } from "orthobuckle/colours.js";
import { given } from "orthobuckle/given.js";
import { edgeGeometry, endGeometry, readArrays, wallGeometry } from "orthobuckle/surface.js";

const UP = new THREE.Vector3(0, 0, 1);
const HOME = new THREE.Vector3(-1.1, -1, 0.75).normalize().multiplyScalar(4);
// In radians and milliseconds.
const TURN = 0.15;
const PERIOD = 2400;

export default {
  mixins: [given({ scene: null })],
  data: () => ({ isMoving: false, hasGraphics: true }),
  template: `
    <div class="mode-view live">
      <p class="caption">{{ scene ? scene.caption : "There is no mode to show." }}</p>
      <div ref="holder" class="canvas" tabindex="0" role="application" @keydown="steer"
        aria-label="The mode in three dimensions. The arrow keys turn it, plus and minus zoom, and Home resets it.">
        <p v-if="!hasGraphics" class="empty">This browser has no WebGL, so it cannot draw the mode.</p>
      </div>
      <div class="mode-foot" :style="{ visibility: scene?.arrays ? null : 'hidden' }">
        <div class="legend">
          <div>{{ scene?.legend }}</div>
          <div class="ramp" :style="ramp"></div>
          <div class="ends"><span>0</span><span>1</span></div>
        </div>
        <q-btn flat dense round size="sm" color="grey-8" :icon="isMoving ? 'pause' : 'play_arrow'" aria-label="Animate"
          title="Animate" :aria-pressed="isMoving" @click="animate" />
        <q-btn flat dense round size="sm" color="grey-8" icon="center_focus_strong" aria-label="Reset the view"
          title="Reset the view" @click="reset" />
      </div>
    </div>`,
  computed: {
    stops() {
      return this.scene?.is_failure ? FAILURE : DISPLACEMENT;
    },
    ramp() {
      return gradient(this.stops);
    },
  },
  mounted() {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", { antialias: true, alpha: true });
    if (!context) return void (this.hasGraphics = false);
    this.$refs.holder.append(canvas);
    this.renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.setPixelRatio(devicePixelRatio);
    this.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0.1, 10);
    this.camera.up.copy(UP);
    const lamp = new THREE.DirectionalLight("white", 1.5);
    lamp.position.set(-0.5, 1.5, 1);
    this.camera.add(lamp);
    const walls = { side: THREE.DoubleSide, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    this.parts = {
      walls: new THREE.Mesh(undefined, new THREE.MeshLambertMaterial({ ...walls, vertexColors: true })),
      ends: new THREE.Mesh(undefined, new THREE.MeshBasicMaterial({ ...walls, color: "#8c8c8c" })),
      edges: new THREE.LineSegments(undefined, new THREE.LineBasicMaterial({ color: "#222222" })),
    };
    this.member = new THREE.Group().add(...Object.values(this.parts));
    this.world = new THREE.Scene().add(this.member, this.camera, new THREE.AmbientLight("white", 1.8));
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", this.redraw);
    this.observer = new ResizeObserver(this.resize);
    this.observer.observe(this.$refs.holder);
    this.reset();
    this.$watch(() => this.scene?.arrays?.displacement, this.rebuild, { immediate: true });
  },
  beforeUnmount() {
    this.isMoving = false;
    this.observer?.disconnect();
    this.renderer?.dispose();
  },
  methods: {
    // The curve is drawn first, and a mode that is already replaced is never built.
    rebuild() {
      clearTimeout(this.building);
      this.building = setTimeout(this.build, 20);
    },
    build() {
      const arrays = this.scene?.arrays;
      this.member.visible = Boolean(arrays);
      if (arrays) {
        const mesh = readArrays(arrays);
        const made = { walls: wallGeometry(mesh, this.stops), ends: endGeometry(mesh), edges: edgeGeometry(mesh) };
        for (const [name, part] of Object.entries(this.parts)) {
          part.geometry.dispose();
          part.geometry = made[name];
          part.visible = made[name].attributes.position.count > 0;
          part.morphTargetInfluences = [1];
        }
        const box = new THREE.Box3().setFromBufferAttribute(made.walls.morphAttributes.position[0]);
        const size = box.getSize(new THREE.Vector3());
        this.member.scale.setScalar(2 / size.length());
        this.member.position.copy(box.getCenter(new THREE.Vector3())).multiplyScalar(-2 / size.length());
        this.reach = size.divideScalar(size.length());
      }
      this.resize();
    },
    // From the first viewpoint, the member fills the picture.
    resize() {
      const { clientWidth: width, clientHeight: height } = this.$refs.holder ?? {};
      if (!width || !height) return;
      const size = this.renderer.getSize(new THREE.Vector2());
      if (size.x !== width || size.y !== height) this.renderer.setSize(width, height, false);
      const right = new THREE.Vector3().crossVectors(UP, HOME).normalize();
      const up = new THREE.Vector3().crossVectors(HOME, right).normalize();
      const seen = (axis) => axis.toArray().reduce((sum, part, i) => sum + Math.abs(part) * (this.reach?.getComponent(i) ?? 0.5), 0);
      const half = 1.05 * Math.max(seen(up), (seen(right) * height) / width);
      Object.assign(this.camera, { top: half, bottom: -half, left: (-half * width) / height, right: (half * width) / height });
      this.camera.updateProjectionMatrix();
      this.redraw();
    },
    redraw() {
      this.request ??= requestAnimationFrame((time) => {
        this.request = null;
        const wave = Math.cos((2 * Math.PI * time) / PERIOD);
        // A path has one direction, and a mode has two.
        const share = this.scene?.is_failure ? (1 + wave) / 2 : wave;
        for (const part of Object.values(this.parts)) part.morphTargetInfluences = [this.isMoving ? share : 1];
        this.renderer.render(this.world, this.camera);
        if (this.isMoving) this.redraw();
      });
    },
    animate() {
      this.isMoving = this.hasGraphics && !this.isMoving;
      if (this.hasGraphics) this.redraw();
    },
    reset() {
      if (!this.hasGraphics) return;
      this.camera.position.copy(HOME);
      this.camera.zoom = 1;
      this.controls.target.set(0, 0, 0);
      this.controls.update();
      this.resize();
    },
    steer(event) {
      if (!this.hasGraphics) return;
      const position = this.camera.position.clone().sub(this.controls.target);
      const level = new THREE.Vector3().crossVectors(position, UP).normalize();
      const tilt = position.angleTo(UP);
      const actions = {
        ArrowLeft: () => position.applyAxisAngle(UP, TURN),
        ArrowRight: () => position.applyAxisAngle(UP, -TURN),
        ArrowUp: () => tilt < Math.PI - 1.1 * TURN && position.applyAxisAngle(level, -TURN),
        ArrowDown: () => tilt > 1.1 * TURN && position.applyAxisAngle(level, TURN),
        "+": () => (this.camera.zoom *= 1.2),
        "-": () => (this.camera.zoom /= 1.2),
      };
      if (event.key === "Home") this.reset();
      else if (actions[event.key] && !event.ctrlKey && !event.metaKey) {
        actions[event.key]();
        this.camera.position.copy(position.add(this.controls.target));
        this.controls.update();
        this.resize();
      } else return;
      event.preventDefault();
    },
  },
};
