import { openDocument } from "@/lib/operator/reviews";
import { cleanField } from "@/lib/platform/text/typed";
import { requireOperator } from "@/lib/web/session/session-guards";
import { notFound } from "next/navigation";

/** Always an attachment, so a browser never opens it as a page of this site. An image element can still show it. */
export async function GET(_: Request, { params }: RouteContext<"/admin/reviews/[id]/document">): Promise<Response> {
  const { ctx } = await requireOperator();
  const { type, bytes } = (await openDocument(ctx, cleanField((await params).id))) ?? notFound();
  return new Response(bytes, {
    headers: { "Content-Type": type, "Content-Disposition": `attachment; filename="id.${type.split("/")[1]}"` },
  });
}
