import { ServerResponse } from "node:http";

const LONGEST_HOLD_MS = 100;
const MOST_BYTES_HELD = 64 * 1024;

/**
 * Next sends a page as its headers and several small pieces, and compresses and writes each on its own. This holds
 * them for a moment, so that a page that is soon complete costs one of each. A slow or large one streams as usual.
 */
export function gatherWrites(response: ServerResponse & { flush?: () => void }): void {
  // Next calls this just before the first piece, by when its compression has wrapped the methods that are wrapped here.
  response.flushHeaders = () => {
    const { write, end, flush } = response;
    const { flushHeaders } = ServerResponse.prototype;
    if (!response.headersSent) response.writeHead(response.statusCode);
    const held: Buffer[] = [];
    let bytes = 0;
    const timer = setTimeout(stream, LONGEST_HOLD_MS);

    function release(): Buffer {
      clearTimeout(timer);
      Object.assign(response, { write, end, flush });
      return Buffer.concat(held);
    }
    function stream(): boolean {
      const piece = release();
      if (response.destroyed) return false;
      response.flushHeaders();
      const room = response.write(piece);
      response.flush?.();
      return room;
    }
    function hold(piece: Uint8Array | string): boolean {
      bytes += piece.length;
      held.push(Buffer.from(piece));
      return bytes < MOST_BYTES_HELD || stream();
    }
    function finish(piece: Uint8Array | string = ""): ServerResponse {
      const whole = Buffer.concat([release(), Buffer.from(piece)]);
      return response.end(whole);
    }
    Object.assign(response, { flushHeaders, write: hold, end: finish, flush: undefined });
  };
}
