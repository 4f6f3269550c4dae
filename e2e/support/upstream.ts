import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** An app with no sign-in, which shows what it was sent. */
export async function startUpstream() {
  const server = createServer({ maxHeaderSize: 2 ** 16 }, async (request, response) => {
    if (request.url === "/editor")
      return response
        .writeHead(200, { "Content-Type": "text/html" })
        .end('<form method="post" action="/save"><button>Save</button></form>');
    if (request.method === "OPTIONS") {
      const sent = await text(request).catch(() => "");
      response.writeHead(200, { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": sent });
      return response.end(request.url === "/careless" ? "The whole guarded page" : "");
    }
    if (request.url === "/upload") return response.end(String((await text(request)).length));
    const told = Object.entries(request.headers).filter(([name]) => /^remote|^authorization/.test(name));
    const headers = Object.fromEntries(
      told.filter(([, value]) => value).map(([name, value]) => [name, Buffer.from(value, "latin1").toString()]),
    );
    response.writeHead(request.url === "/own-401" ? 401 : 200, { "Content-Type": "text/plain; charset=utf-8" });
    response.end(JSON.stringify({ url: request.url, body: await text(request), headers }));
  });
  server.on("upgrade", ({ headers }, socket) => {
    const accept = createHash("sha1")
      .update(`${headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`)
      .digest("base64");
    socket
      .on("error", () => {})
      .end(
        `HTTP/1.1 101 Switching Protocols\r\nUpgrade: ${headers.upgrade}\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
      );
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `127.0.0.1:${server.address().port}`;
}
