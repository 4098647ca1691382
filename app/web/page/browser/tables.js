// The tables that the command prints. A utilisation also gets a bar.
import { given } from "orthobuckle/given.js";

export default {
  mixins: [given({ tables: [] })],
  template: `
    <div class="tables" v-memo="[tables]">
      <section v-for="table in tables" :key="table.title" :class="{ wide: table.headings.length > 4 }">
        <div class="scroll" tabindex="0" role="group" :aria-label="table.title">
          <table>
            <caption>{{ table.title }}</caption>
            <thead v-if="table.headings.length">
              <tr><th v-for="heading in table.headings" scope="col">{{ heading }}</th></tr>
            </thead>
            <tbody>
              <tr v-for="row in table.rows" :class="{ fails: row.includes('FAILS'), critical: row[0] === 'Critical' }">
                <component v-for="(cell, column) in row" :is="column ? 'td' : 'th'" :scope="column ? null : 'row'">
                  <span v-if="table.headings[column] === 'Utilisation'" class="meter" aria-hidden="true">
                    <span :style="{ width: 100 * Math.min(Number(cell) || 0, 1) + '%' }"></span>
                  </span>{{ cell }}</component>
              </tr>
            </tbody>
          </table>
        </div>
        <p v-for="note in table.notes" class="note">{{ note }}</p>
      </section>
    </div>`,
};
