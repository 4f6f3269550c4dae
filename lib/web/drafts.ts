import { discardDraft, findDraft, keepDraft } from "@/lib/accounts/sessions/drafts";
import { LONGEST_FIELD } from "@/lib/platform/text/typed";
import { readClaims } from "./cookies";
import { changedValues } from "./forms";
import { currentSession, queryParameter, requestContext, requestUrl } from "./request";
import { type TypedValues } from "./typed-values";

const PARAMETER = "draft";
/** Far more than any of our forms holds. */
const LARGEST_DRAFT = 2 * LONGEST_FIELD;

/** The way back to this page for someone whom a guard sends elsewhere first. If they had sent a form, it comes back filled. */
export async function wayBack(form?: FormData): Promise<string> {
  const { path, query } = await requestUrl();
  const userId = form && (await readClaims())?.userId;
  if (!userId) return path;
  const values = changedValues(form);
  const token =
    JSON.stringify(values).length <= LARGEST_DRAFT && (await keepDraft(await requestContext(), userId, values));
  if (!token) return path;
  query.delete("notice");
  query.set(PARAMETER, token);
  return `${path.split("?")[0]}?${query}`;
}

export function carriesDraft(path: string | undefined): boolean {
  return new URLSearchParams(path?.split("?")[1]).has(PARAMETER);
}

/** The form has got past its guard, so the page must stop saying that it is not sent. */
export async function draftIsSent(): Promise<void> {
  const token = await queryParameter(PARAMETER);
  if (token) await discardDraft(await requestContext(), token);
}

export async function requestedDraft(): Promise<TypedValues | undefined> {
  const token = await queryParameter(PARAMETER);
  const session = token && (await currentSession());
  return session ? findDraft(await requestContext(), session.user.id, token) : undefined;
}
