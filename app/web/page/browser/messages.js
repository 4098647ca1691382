import { given } from "orthobuckle/given.js";

export default {
  mixins: [given({ messages: [] })],
  template: `
    <ul v-show="messages.length" aria-live="polite">
      <li v-for="message in messages">{{ message }}</li>
    </ul>`,
};
