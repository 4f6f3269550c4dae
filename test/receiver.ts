import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** Someone's server for webhooks. `answer` may be changed, and may leave a request hanging. */
export async function startReceiver() {
  const server = createServer(async (request, response) => {
    receiver.calls.push({ path: request.url, headers: request.headers, body: await text(request) });
    receiver.answer(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const receiver = {
    url: `http://127.0.0.1:${server.address().port}/hook`,
    calls: [],
    answer: (response) => void response.writeHead(204).end(),
    types: () => receiver.calls.map(({ body }) => JSON.parse(body).type),
    stop: () => void server.close().closeAllConnections(),
  };
  return receiver;
}
