import { ButtonLink } from "@/components/display/button-link";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import { listAddresses } from "./list-filters";

/** Links to the next page and back to the first, keeping the filters in the address. */
export async function Pager({ next }: { next: string | undefined }): Promise<ReactNode> {
  const paged = Boolean(await queryParameter("after"));
  if (!next && !paged) return null;
  const hereWith = await listAddresses();
  const t = await translator();
  return (
    <nav className="row spread" aria-label={t("lists.pages")}>
      <span>{paged && <ButtonLink href={hereWith({})}>{t("lists.first-page")}</ButtonLink>}</span>
      {next && <ButtonLink href={hereWith({ after: next })}>{t("lists.next-page")}</ButtonLink>}
    </nav>
  );
}
