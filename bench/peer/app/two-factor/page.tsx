import type { ReactNode } from "react";

// Static, which is the cheapest that the peer's challenge page can be.
export default function TwoFactor(): ReactNode {
  return <input name="code" aria-label="Enter the code" />;
}
