// States as text, and text as states. A state is its phase, if it has one, and then its history,
// newest first. A bar parts agents, and a semicolon or "after" parts times.

const LONGEST_UNBROKEN = 20;

// A fault in what the user typed. Its message is shown.
class InputError extends Error {}

const withCommas = (count) => count.toLocaleString("en");
const pluralize = (count, noun, plural = `${noun}s`) => `${withCommas(count)} ${count === 1 ? noun : plural}`;

function chunks(items, size) {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, i) => items.slice(i * size, (i + 1) * size));
}

// Writes and reads states. Within the scripts, a state is its entries joined by commas.
class StateNotation {
  constructor(law) {
    Object.assign(this, { law, base: BigInt(law.base), dimension: law.width * law.history });
  }

  // Splits a state into its phase (or null), its other entries, and those grouped by time.
  parts(state) {
    const entries = state.split(",");
    const phase = this.law.phased ? entries.shift() : null;
    return { phase, entries, times: chunks(entries, this.law.width) };
  }

  // Returns the form for the box State and the address: the user's label, if states have labels.
  typed(state) {
    return this.law.labels?.[state] ?? state;
  }

  // Returns the long form, such as `phase 1 (2 2 | 4 0)`.
  vector(state) {
    if (this.law.labels) return this.typed(state);
    const { phase, times } = this.parts(state);
    const size = this.law.agentDimension;
    const agent = (entries) => entries.join(entries.join(" ").length <= LONGEST_UNBROKEN ? "\u00a0" : " ");
    const written = (entries) => `(${chunks(entries, size).map(agent).join(size > 1 ? " | " : " ")})`;
    return (phase === null ? "" : `phase ${phase} `) + times.map(written).join(" after ");
  }

  // Returns the short form for the graph, such as `1: 2240`.
  label(state) {
    if (this.law.labels) return this.typed(state);
    const { phase, times } = this.parts(state);
    const written = times.map((entries) => entries.join(this.base > 10 ? "," : ""));
    return (phase === null ? "" : `${phase}: `) + written.join(";");
  }

  // Returns the state for any form that the page or the command line writes, or throws InputError.
  // One vector may stand for phase 0 or for a constant history.
  read(text) {
    if (this.law.labels) return this.readLabel(text);
    const { width, phased, modes } = this.law;
    const stated = phased && text.match(/^\s*(?:phase\s+(\d+)|(\d+)\s*:)(.*)$/i);
    const body = (stated ? stated[3] : text).replaceAll("after", ";");
    let entries = numbersIn(body, this.formatHint());
    let phase = stated ? (stated[1] ?? stated[2]) : "0";
    const phaseLeads = phased && !stated && entries.length === this.dimension + 1;
    // Digits run together only as labels have them: in equal groups, with no commas.
    const even = entries.every((entry) => entry.length === entries[0].length);
    const packed = this.base <= 10 && this.dimension > 1 && even && !body.includes(",");
    const entriesOf = (part) => part.match(packed ? /\d/g : /\d+/g) ?? [];
    const times = body.split(";").map(entriesOf);
    if (phaseLeads) phase = times[0].shift() ?? phase;
    entries = times.flat();
    if (this.law.history > 1 && times.length === this.law.history) {
      const uneven = times.findIndex((time) => time.length !== width);
      if (uneven >= 0) throw new InputError(`${this.formatHint()} Time ${uneven + 1} has ${withCommas(times[uneven].length)}.`);
    }
    if (entries.length !== width && entries.length !== this.dimension) {
      throw new InputError(`${this.formatHint()} This has ${withCommas(entries.length)}.`);
    }
    const wrong = entries.findIndex((entry) => BigInt(entry) >= this.base || /^0\d/.test(entry));
    if (wrong >= 0) throw new InputError(`${this.formatHint()} Entry ${wrong + 1} is ${entries[wrong]}.`);
    if (Number(phase) >= modes.length) throw new InputError(`The phase is from 0 to ${modes.length - 1}.`);
    const history = Array.from({ length: this.dimension }, (_, i) => entries[i % entries.length]);
    return [...(phased ? [phase] : []), ...history].map(BigInt).join(",");
  }

  readLabel(text) {
    const { labels } = this.law;
    const index = labels.indexOf(labels.includes(text) ? text : text.trim());
    if (index < 0) throw new InputError(`No state has the label “${text}”.`);
    return `${index}`;
  }

  // The sentence that tells a user how to write a state.
  formatHint() {
    const { width, history, phased } = this.law;
    const entries = `${pluralize(width, "entry", "entries")}${width > 1 ? ", each" : ","} from 0 to ${this.base - 1n}`;
    const older = history > 1 ? `, or ${withCommas(this.dimension)} for a whole history` : "";
    return `A state has ${entries}${older}${phased ? "; its phase may come first, before a colon" : ""}.`;
  }

  // Returns the modes counted from 0, for text that counts them from 1.
  readModes(text) {
    const count = this.law.modes.length;
    const rule = `Write the modes as numbers from 1 to ${count}, with commas between.`;
    const modes = numbersIn(text, rule).map((mode) => mode - 1);
    if (!modes.length || modes.some((mode) => mode < 0 || mode >= count)) throw new InputError(rule);
    modes.forEach((mode, at) => {
      const next = modes[(at + 1) % modes.length];
      if (this.law.followers?.[mode].includes(next) === false) {
        throw new InputError(`These modes cannot be repeated: mode ${next + 1} never follows mode ${mode + 1}.`);
      }
    });
    return modes;
  }
}

// Returns the numbers in `text`, as strings. `rule` opens the message of an InputError.
function numbersIn(text, rule) {
  const stray = text.match(/[^\d\s,;|()[\]]/u);
  if (stray) throw new InputError(`${rule} “${stray[0]}” has no place here.`);
  if (/(^|,)\s*,/.test(text)) throw new InputError(`${rule} A number is missing before a comma.`);
  return text.match(/\d+/g) ?? [];
}
