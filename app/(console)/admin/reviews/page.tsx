import { LocalTime } from "@/components/display/local-time";
import { Item, Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import { reviewQueue } from "@/lib/operator/reviews";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { REVIEW_DAYS } from "@/lib/recovery/status";
import { queryParameter } from "@/lib/web/request/request";
import { requireOperator } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";

export default async function ReviewsPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const { items, next } = await reviewQueue(ctx, await queryParameter("after"));
  return (
    <ConsoleScreen
      tab={routes.adminReviews}
      title="Identity reviews"
      lead={`Oldest first. One that is not decided in ${REVIEW_DAYS} days is deleted.`}
    >
      <div className="card stack">
        <Items empty="No review is waiting.">
          {items.map(({ id, user, filedAt }) => (
            <Item
              key={id}
              icon="review"
              title={<a href={routes.adminReview(id)}>{readable(user.email)}</a>}
              detail={
                <>
                  Filed <LocalTime time={filedAt} />
                </>
              }
            />
          ))}
        </Items>
        <Pager next={next} />
      </div>
    </ConsoleScreen>
  );
}
