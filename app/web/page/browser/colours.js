// Colour scales, as the stops that they run through from 0 to 1.
export const STRESS = ["#3b4cc0", "#8db0fe", "#dddddd", "#f4987a", "#b40426"];
export const DISPLACEMENT = ["#f3f8cb", "#b4e0b6", "#41b6c4", "#225ea8", "#0c2466"];
export const FAILURE = ["#ffffcc", "#fed976", "#fd8d3c", "#e31a1c", "#800026"];

// Red, green and blue from 0 to 255.
export function colourAt(stops, share) {
  const place = Math.min(Math.max(share, 0), 1) * (stops.length - 1);
  const first = Math.min(Math.floor(place), stops.length - 2);
  return [1, 3, 5].map((digit) => {
    const [from, to] = [first, first + 1].map((stop) => parseInt(stops[stop].slice(digit, digit + 2), 16));
    return from + (to - from) * (place - first);
  });
}

export function gradient(stops) {
  return { background: `linear-gradient(to right, ${stops.join(", ")})` };
}
