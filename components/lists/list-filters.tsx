import type { Tone } from "@/components/display/notice";
import { Field } from "@/components/forms/fields";
import { translator } from "@/lib/web/language/language";
import { withParameters } from "@/lib/web/request/destination";
import { queryParameter, requestUrl } from "@/lib/web/request/request";
import type { ReactNode } from "react";

/** Gives the function that makes this list's address with some parameters changed. It leads to the first page unless told another. */
export async function listAddresses(): Promise<(change: Record<string, string | undefined>) => string> {
  const { path } = await requestUrl();
  return (change) => withParameters(path, { after: undefined, notice: undefined, draft: undefined, ...change });
}

export interface Count {
  /** What it puts into the address's `status`. Empty shows all. */
  status: string;
  label: string;
  count: number;
  tone?: Tone;
}

/** Counts that filter the list under them. */
export async function Counts({ counts }: { counts: Count[] }): Promise<ReactNode> {
  const [hereWith, chosen = ""] = [await listAddresses(), await queryParameter("status")];
  const t = await translator();
  return (
    <nav className="counts" aria-label={t("lists.filter-by-status")}>
      {counts.map(({ status, label, count, tone }) => (
        <a
          key={status}
          href={hereWith({ status, q: undefined })}
          aria-current={status === chosen || undefined}
          data-tone={count > 0 ? tone : undefined}
        >
          {label} <strong>{t.text(count)}</strong>
        </a>
      ))}
    </nav>
  );
}

/** It keeps the list's filter and order. `action` is the list's address, if that is another page. */
export async function Search({ label, action }: { label: string; action?: string }): Promise<ReactNode> {
  const { query } = await requestUrl();
  const t = await translator();
  return (
    <form className="filters" role="search" action={action}>
      {["status", "sort"].map(
        (name) => query.has(name) && <input key={name} type="hidden" name={name} value={query.get(name) ?? ""} />,
      )}
      <Field name="q" label={label} type="search" required={false} defaultValue={await queryParameter("q")} />
      <button className="button">{t("lists.find")}</button>
    </form>
  );
}
