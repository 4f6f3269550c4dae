import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A relay in front of a server on loopback, which a test can cut and mend. */
export async function breakable(target: string) {
  const url = new URL(target);
  const port = Number(url.port);
  const sockets = new Set();
  let broken = false;
  const server = createServer((client) => {
    if (broken) return client.destroy();
    const upstream = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from
        .on("error", () => {})
        .on("close", () => to.destroy())
        .pipe(to);
    }
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  url.port = server.address().port;
  return {
    url: url.href,
    cut() {
      broken = true;
      for (const socket of sockets) socket.destroy();
    },
    mend: () => void (broken = false),
  };
}
