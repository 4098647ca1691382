// Data comes from the server as JSON text. This mixin gives each value under its name, with a default.
export function given(defaults) {
  const names = Object.keys(defaults);
  function reader(name) {
    return function () {
      const text = this[`${name}Text`];
      return text === undefined ? defaults[name] : JSON.parse(text);
    };
  }
  return {
    props: names.map((name) => `${name}Text`),
    computed: Object.fromEntries(names.map((name) => [name, reader(name)])),
  };
}
