export interface MailFault {
  /**
   * - `recipient`: the mailbox does not exist. Only this is final.
   * - `refusal`: this mail was turned down, for a cause that may be its own or every mail's.
   * - `login`: the server answers, but takes neither our login nor our sender.
   * - `connection`: the server did not get that far.
   */
  kind: "recipient" | "refusal" | "login" | "connection";
  reason: string;
  /** What the operator can do about it. */
  mend: string;
}

/** RFC 3463: bad mailbox, bad domain, bad syntax, moved, null MX, disabled. Not 5.1.0, 5.1.7 or 5.1.8, which are about the sender. */
const NO_SUCH_RECIPIENT = /^5\d\d[ -]#?5\.(1\.(1|2|3|6|10)|2\.1)\b/;
const NO_SUCH_RECIPIENT_IN_WORDS =
  /no such (user|mailbox|recipient)|(user|recipient|mailbox) (unknown|not found|does not exist)|unknown (user|recipient)|invalid recipient|unroute?able address/i;
const ABOUT_SENDER = /sender|\bfrom\b|identity|not verified|send as/i;
const ABOUT_QUOTA = /quota|limit|credits|too many|\b5\.4\.5\b/i;
const ABOUT_RELAY = /relay|authenticat|access denied/i;

/** Servers refuse the sender, the relay and the quota at RCPT TO and DATA too, so the step and the 5xx alone prove nothing. */
export function mailFault(error: unknown): MailFault {
  const {
    message,
    code = "",
    command = "",
    response = "",
    responseCode = 0,
  } = error as Error & { code?: string; command?: string; response?: string; responseCode?: number };
  // Spam filters quote the link that they object to.
  const reason = (message || code).replace(/token=\S+/g, "token=…").slice(0, 500);
  const fault = (kind: MailFault["kind"], mend: string): MailFault => ({ kind, reason, mend });
  const words = response.replace(/\S+@\S+|https?:\S+/g, "");
  const sender = "Set MAIL_FROM to an address that the mail provider lets this account send from.";

  if (code === "ENOSPC") return fault("connection", "The disk of the data folder is full. Make room there.");
  if (code === "EAUTH" || responseCode === 530)
    return fault(
      "login",
      "Check the user and password in SMTP_URL. Characters such as @ / # ? % must be percent-encoded there.",
    );
  if (command === "MAIL FROM") return fault("login", ABOUT_QUOTA.test(words) ? QUOTA : sender);
  if ((command !== "RCPT TO" && command !== "DATA") || responseCode === 421)
    return fault("connection", connectionMend(reason));

  const missing = NO_SUCH_RECIPIENT.test(response) || (responseCode >= 500 && NO_SUCH_RECIPIENT_IN_WORDS.test(words));
  if (ABOUT_SENDER.test(words)) return fault("refusal", sender);
  if (missing) return fault("recipient", "The recipient's address does not exist. Check its spelling.");
  if (ABOUT_QUOTA.test(words)) return fault("refusal", QUOTA);
  if (ABOUT_RELAY.test(words))
    return fault(
      "refusal",
      "The server does not relay for us. Put a user and password into SMTP_URL, or have it trust this host.",
    );
  return fault("refusal", "Look the server's answer up in the mail provider's manual.");
}

const QUOTA = "A sending limit is reached. Raise it with the mail provider, or wait: the mail leaves when it lifts.";

function connectionMend(reason: string): string {
  if (/certificate|altnames/i.test(reason))
    return "Its certificate is not trusted. Use the name that it was issued for, or name its authority's file in NODE_EXTRA_CA_CERTS.";
  if (/wrong version number|greeting/i.test(reason))
    return "Check the scheme in SMTP_URL: smtps:// goes with port 465, and smtp:// with 587 or 25.";
  if (/STARTTLS/.test(reason))
    return "It does not offer STARTTLS. Use smtps:// with port 465 or, for a relay on this machine, take requireTLS out of SMTP_URL.";
  return "Check the host and port in SMTP_URL, and that this machine may reach them.";
}
