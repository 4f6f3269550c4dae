import { routes } from "@/lib/platform/routes";
import type { Wording } from "./words";

export const generalWording = {
  flood: "Too many requests have come from your network. Wait a minute, then try again.",
  busy: "The server is too busy to check passwords just now. Try again in a moment.",
  unavailable: "Sign-in is unavailable because the database can't be reached. Try again in a few minutes.",
  "session-ended": { text: "Your session has ended.", link: { label: "Sign in again", href: routes.login } },
  "not-signed-in": "Sign in first, including the second step if your account has one.",
  "cross-site": "This request came from another site, so it was refused.",
  "link-dead": "This link has expired or was already used. Ask for a new one.",
  "too-many-mails": "Several mails have just gone to this address. Use the latest, or ask again after {time}.",
} satisfies Wording;
