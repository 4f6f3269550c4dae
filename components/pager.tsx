import { requestUrl } from "@/lib/web/request";
import type { ReactNode } from "react";

/** Links to the next page and back to the first, keeping the filters in the address. */
export async function Pager({ next }: { next: string | undefined }): Promise<ReactNode> {
  const { path, query } = await requestUrl();
  const paged = query.has("after");
  if (!next && !paged) return null;

  for (const name of ["after", "notice", "draft"]) query.delete(name);
  const first = `${path.split("?")[0]}?${query}`;
  return (
    <nav className="row spread" aria-label="Pages">
      <span>{paged && <a href={first}>First page</a>}</span>
      {next && <a href={`${first}&${new URLSearchParams({ after: next })}`}>Next page</a>}
    </nav>
  );
}
