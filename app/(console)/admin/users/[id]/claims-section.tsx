import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Item, Items } from "@/components/lists/items";
import { isInDoubt } from "@/lib/accounts/address/contest";
import { otherClaims } from "@/lib/accounts/address/displaced";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { readable } from "@/lib/platform/text/email";
import type { ReactNode } from "react";
import { settleAccount } from "../actions";

/** After an undone change of address, whether or not the other side has objected yet. */
export async function ClaimsSection({ ctx, user }: { ctx: Context; user: User }): Promise<ReactNode> {
  if (!(await isInDoubt(ctx, user))) return null;
  const displaced = await otherClaims(ctx, user);
  return (
    <Section title="Whose account is it?">
      <p>
        A change of its address was undone, by the owner or by someone in the owner’s old mailbox.{" "}
        {user.contestedAt
          ? "Both sides claim it, so it can’t be given a new address, recovered by mail or deleted until you decide."
          : "Nobody has objected so far."}{" "}
        Check by a channel that you already had.
      </p>
      <Items>
        {[user.email, ...displaced].map((email) => (
          <Item
            key={email}
            title={readable(email)}
            detail={email === user.email ? "Its address now" : "An address that it has had"}
          >
            <Confirm
              action={settleAccount}
              hidden={{ user: user.id, claim: email }}
              label="This is the owner"
              confirm={`Give it to ${readable(email)}`}
            >
              The account is signed out everywhere, any recovery ends, and its password must be set anew by mail. The
              other addresses are told, and lose their links and their say.
            </Confirm>
          </Item>
        ))}
      </Items>
    </Section>
  );
}
