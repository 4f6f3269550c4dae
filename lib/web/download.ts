import { type Columns, csvOf } from "@/lib/platform/text/csv";

const TYPES = { csv: "text/csv", jsonl: "application/jsonl" };

/** Reads a piece only when the one before has been sent. */
export function download(name: string, format: keyof typeof TYPES, pieces: AsyncIterator<string>): Response {
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      const piece = await pieces.next();
      return piece.done ? stream.close() : stream.enqueue(Buffer.from(piece.value));
    },
  });
  return new Response(body, {
    headers: {
      "Content-Type": `${TYPES[format]}; charset=utf-8`,
      "Content-Disposition": `attachment; filename="${name}.${format}"`,
    },
  });
}

export function csvDownload<Item>(
  name: string,
  columns: Columns<Item>,
  pages: AsyncIterable<Item[]> | Item[][],
): Response {
  return download(name, "csv", csvOf(columns, pages));
}
