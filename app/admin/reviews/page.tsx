import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { reviewQueue } from "@/lib/operator/reviews";
import { routes } from "@/lib/platform/routes";
import { REVIEW_DAYS } from "@/lib/recovery/reviews";
import { requireOperator } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";

export default async function ReviewsPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  return (
    <ConsoleScreen
      tab={routes.adminReviews}
      title="Identity reviews"
      lead={`Oldest first. One that is not decided in ${REVIEW_DAYS} days is deleted.`}
    >
      <div className="card">
        <Items empty="No review is waiting.">
          {(await reviewQueue(ctx)).map(({ id, user, filedAt }) => (
            <Item
              key={id}
              title={<a href={routes.adminReview(id)}>{user.email}</a>}
              detail={
                <>
                  Filed <LocalTime time={filedAt} />
                </>
              }
            />
          ))}
        </Items>
      </div>
    </ConsoleScreen>
  );
}
