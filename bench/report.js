// The table that the benchmark prints, a row at a time.

export const time = (seconds) => (seconds < 0.01 ? `${(seconds * 1000).toFixed(2)} ms` : `${seconds.toFixed(2)} s`);
export const cost = ({ seconds, megabytes }) => `${time(seconds)}, ${megabytes.toFixed(0)} MB`;
export const times = (ratio) => `${ratio.toFixed(ratio < 100 ? 1 : 0)}×`;
export const count = (n) => n.toLocaleString('en');

export class Report {
  met = 0;
  missed = 0;
  wrong = 0;

  heading(title) {
    console.log(`\n${title}`);
  }

  /** `met` is undefined where there is no target, or no telling. `wrong` says what is wrong with the answer. */
  row(name, measured, { target = '', met, wrong, note } = {}) {
    if (wrong) this.wrong++;
    else if (met !== undefined) this[met ? 'met' : 'missed']++;
    const verdict = wrong ? `WRONG: ${wrong}` : met === undefined ? '' : met ? 'met' : 'MISSED';
    console.log(`  ${name.padEnd(42)} ${measured.padEnd(30)} ${target.padEnd(20)} ${verdict} ${note ?? ''}`.trimEnd());
  }

  /** How the cost of a run grows with ten times the input. */
  growth(small, large) {
    const [slower, larger] = [large.seconds / small.seconds, large.megabytes / small.megabytes];
    this.row('  ten times the input', `${times(slower)} time, ${times(larger)} memory`, {
      target: 'at most 12×',
      met: slower <= 12 && larger <= 12,
    });
  }

  /** Prints the totals, and gives the exit code. */
  finish() {
    console.log(`\n${this.met} targets met, ${this.missed} missed, ${this.wrong} wrong answers.`);
    return this.wrong > 0 ? 1 : 0;
  }
}
