const WIDTH = 30;

/** A bar on standard error. Where that is no terminal, it is printed at each quarter rather than redrawn. */
export function progressBar(title: string): (done: number, total: number) => void {
  const step = process.stderr.isTTY ? 1 : 25;
  let shown = -1;
  return (done, total) => {
    const percent = Math.min(100, Math.floor((100 * done) / total / step) * step);
    if (percent <= shown) return;
    shown = percent;
    const bar = "#".repeat(Math.round((WIDTH * percent) / 100)).padEnd(WIDTH, "-");
    process.stderr.write(`${title} [${bar}] ${percent}%${step > 1 || percent === 100 ? "\n" : "\r"}`);
  };
}
