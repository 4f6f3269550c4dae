import { LocalTime } from "@/components/display/local-time";
import { Badge, Notice } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ActionButton, Confirm } from "@/components/forms/confirm";
import { Copyable } from "@/components/forms/secret-panel";
import { Facts, Item, Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import { mailOutage, unsentMail } from "@/lib/operator/unsent-mail";
import type { Config } from "@/lib/platform/config/config";
import { english } from "@/lib/platform/language/translator";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { queryParameter } from "@/lib/web/request/request";
import { requireOperator } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { discard, retry, retryAll, tryMail } from "./actions";

export default async function UnsentMailPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const { items, next } = await unsentMail(ctx, await queryParameter("after"));
  const outage = items.length > 0 && (await mailOutage(ctx));
  return (
    <ConsoleScreen tab={routes.adminMail} title="Mail">
      <MailServer config={ctx.config} />
      {outage && (
        <Notice tone="warning">
          <div className="stack tight">
            <p>
              <strong>The mail server is not taking mail.</strong> {outage.lastError}
            </p>
            <p>
              {outage.mend} The next try is at <LocalTime time={outage.retryAt} />.
            </p>
          </div>
        </Notice>
      )}
      <Section title="Unsent mail" aside={items.length > 0 && <ActionButton action={retryAll} label="Try all now" />}>
        <p className="muted">
          Waiting mail is tried again by itself. Only mail to an address that does not exist is rejected, and waits for
          you.
        </p>
        <Items empty="All mail has been sent.">
          {items.map(({ id, recipient, subject, createdAt, failures, lastError, rejected }) => (
            <Item
              key={id}
              title={
                <>
                  {subject} <Badge tone={rejected ? "danger" : "warning"}>{rejected ? "Rejected" : "Waiting"}</Badge>
                </>
              }
              detail={
                <>
                  To {readable(recipient)} · <LocalTime time={createdAt} /> ·{" "}
                  {failures > 0 ? `${plural(failures, "failure")} · ${lastError}` : "not tried yet"}
                </>
              }
            >
              <ActionButton action={retry} hidden={{ mail: id }} label="Try now" />
              <Confirm action={discard} hidden={{ mail: id }} label="Discard" confirm="Discard this mail">
                {readable(recipient)} will never get it.
              </Confirm>
            </Item>
          ))}
        </Items>
        <Pager next={next} />
      </Section>
    </ConsoleScreen>
  );
}

function MailServer({ config: { SMTP_URL, MAIL_FROM } }: { config: Config }): ReactNode {
  if (!SMTP_URL)
    return (
      <Section title="Mail server" aside={<Badge tone="warning">Not set up</Badge>}>
        <p>
          Mail is only printed in the terminal. Put these two lines into <code>.env</code>, with your mail provider’s
          values, and start again.
        </p>
        <Copyable
          words={english.patterns("copy")}
          label="Server"
          value="SMTP_URL=smtp://USER:PASSWORD@smtp.example.com:587"
        />
        <Copyable words={english.patterns("copy")} label="Sender" value="MAIL_FROM=sign-in@example.com" />
      </Section>
    );
  return (
    <Section title="Mail server">
      <Facts facts={{ Server: new URL(SMTP_URL).host, Sender: MAIL_FROM }} />
      <ActionButton action={tryMail} label="Send me a test mail" />
    </Section>
  );
}
