/** A line on standard error that is written over and over. Where that is not a terminal, there is none. */
export class StatusLine {
  private isDrawn = false;

  draw(line: string): void {
    const { stderr } = process;
    if (!stderr.isTTY) return;
    stderr.cursorTo(0);
    stderr.write(line.slice(0, (stderr.columns || 80) - 1));
    stderr.clearLine(1);
    this.isDrawn = line !== '';
  }

  clear(): void {
    if (this.isDrawn) this.draw('');
  }
}
