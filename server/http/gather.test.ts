import { once } from "node:events";
import { createServer, get } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { gatherWrites } from "./gather";

/** Serves one response that begins as Next's do. */
async function fetchFrom(send) {
  const server = createServer((_, response) => {
    gatherWrites(response);
    response.statusCode = 201;
    response.flushHeaders();
    send(response);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return (await once(get(`http://127.0.0.1:${server.address().port}`), "response"))[0];
}

test("sends small pieces as one, each once", async () => {
  const response = await fetchFrom((out) => (out.write("a"), out.write(Buffer.from("é")), out.end("c")));
  const pieces = [];
  await once(
    response.on("data", (piece) => pieces.push(`${piece}`)),
    "end",
  );
  expect([response.statusCode, pieces]).toEqual([201, ["aéc"]]);
});

test("lets the start of a slow response through before its end", async () => {
  let sending;
  const response = await fetchFrom((out) => (sending = out).write("first"));
  await once(response, "readable");
  expect(`${response.read()}`).toBe("first");
  sending.end("second");
  expect(await text(response)).toBe("second");
});

test("holds back no large response", async () => {
  const piece = "x".repeat(40_000);
  let room;
  const response = await fetchFrom((out) => ((room = [out.write(piece), out.write(piece)]), out.end("!")));
  expect([await text(response), room]).toEqual([`${piece}${piece}!`, [true, false]]);
});
