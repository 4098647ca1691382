// From the nine-node cells of a mode to the triangles and lines that three.js draws.
import { THREE } from "nicegui-scene";
import { colourAt } from "orthobuckle/colours.js";

// The place of each node in its cell.
const NODES = [[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0], [0, 0]];
// About as many as a picture of this size can show.
const FACETS = 5000;
const GREY = [187, 187, 187];

const shape = (node, at) => (node ? (at * (at + node)) / 2 : 1 - at * at);

function decoded(text, Kind) {
  const bytes = atob(text);
  const array = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) array[i] = bytes.charCodeAt(i);
  return new Kind(array.buffer);
}

export function readArrays(arrays) {
  const floats = ["points", "displacement", "values"];
  const entries = Object.entries(arrays).map(([name, text]) => [name, decoded(text, floats.includes(name) ? Float32Array : Uint32Array)]);
  return Object.fromEntries(entries);
}

// For each group of `nodes`, the field at every place for which `weights` has a row.
function sampled(field, width, nodes, weights) {
  const count = weights[0].length;
  const values = new Float32Array((nodes.length / count) * weights.length * width);
  let at = 0;
  for (let first = 0; first < nodes.length; first += count) {
    for (const row of weights) {
      for (let node = 0; node < count; node++) {
        for (let part = 0; part < width; part++) values[at + part] += row[node] * field[width * nodes[first + node] + part];
      }
      at += width;
    }
  }
  return values;
}

// Its morph target is the buckled shape.
function geometryOf(mesh, nodes, weights, index) {
  const flat = sampled(mesh.points, 3, nodes, weights);
  const moved = sampled(mesh.displacement, 3, nodes, weights).map((part, i) => part + flat[i]);
  const [geometry, buckled] = [flat, moved].map((points) => {
    const each = new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(points, 3));
    if (index) each.setIndex(index).computeVertexNormals();
    return each;
  });
  geometry.morphAttributes.position = [buckled.attributes.position];
  if (index) geometry.morphAttributes.normal = [buckled.attributes.normal];
  return geometry;
}

export function wallGeometry(mesh, stops) {
  const cells = mesh.cells.length / NODES.length;
  const steps = Math.min(Math.max(Math.floor(Math.sqrt(FACETS / cells)), 2), 6);
  const places = Array.from({ length: steps + 1 }, (_, step) => (2 * step) / steps - 1);
  const weights = places.flatMap((r) => places.map((s) => NODES.map(([i, j]) => shape(i, r) * shape(j, s))));
  const index = [];
  for (let cell = 0; cell < cells; cell++) {
    for (let i = 0; i < steps; i++) {
      for (let j = 0; j < steps; j++) {
        const corner = cell * weights.length + i * (steps + 1) + j;
        const beside = corner + steps + 1;
        index.push(corner, beside, beside + 1, corner, beside + 1, corner + 1);
      }
    }
  }
  const colour = new THREE.Color();
  const table = [...Array.from({ length: 101 }, (_, step) => colourAt(stops, step / 100)), GREY].map((parts) =>
    colour.setRGB(...parts.map((part) => part / 255), THREE.SRGBColorSpace).toArray(),
  );
  const values = sampled(mesh.values.map((value) => (value < 0 ? NaN : value)), 1, mesh.cells, weights);
  const colours = new Float32Array(3 * values.length);
  values.forEach((value, i) => colours.set(table[Number.isNaN(value) ? 101 : Math.round(100 * Math.min(Math.max(value, 0), 1))], 3 * i));
  return geometryOf(mesh, mesh.cells, weights, index).setAttribute("color", new THREE.BufferAttribute(colours, 3));
}

export function edgeGeometry(mesh) {
  const weights = [-1, -0.5, -0.5, 0, 0, 0.5, 0.5, 1].map((at) => [-1, 0, 1].map((node) => shape(node, at)));
  return geometryOf(mesh, mesh.edges, weights, null);
}

export function endGeometry(mesh) {
  return geometryOf(mesh, mesh.ends, [[1]], null);
}
