import { discardDraft, findDraft, keepDraft } from "@/lib/accounts/sessions/drafts";
import { splitQuery } from "@/lib/platform/routes";
import { LONGEST_FIELD } from "@/lib/platform/text/typed";
import { readClaims } from "@/lib/web/request/cookies";
import { withParameters } from "@/lib/web/request/destination";
import { currentSession, queryParameter, requestContext, requestUrl } from "@/lib/web/request/request";
import { changedValues } from "./forms";
import { type TypedValues } from "./typed-values";

const PARAMETER = "draft";
/** Far more than any of our forms holds. */
const LARGEST_DRAFT = 2 * LONGEST_FIELD;

/** The way back to this page for someone whom a guard sends elsewhere first. If they had sent a form, it comes back filled. */
export async function wayBack(form?: FormData): Promise<string> {
  const { path } = await requestUrl();
  const userId = form && (await readClaims())?.userId;
  if (!userId) return path;
  const values = changedValues(form);
  const token =
    JSON.stringify(values).length <= LARGEST_DRAFT && (await keepDraft(await requestContext(), userId, values));
  return token ? withParameters(path, { notice: undefined, [PARAMETER]: token }) : path;
}

export function carriesDraft(path: string | undefined): boolean {
  return splitQuery(path ?? "").query.has(PARAMETER);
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
