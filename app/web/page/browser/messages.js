export default {
  props: { messages: { type: Array, default: () => [] } },
  template: `
    <ul v-show="messages.length" aria-live="polite">
      <li v-for="message in messages">{{ message }}</li>
    </ul>`,
};
