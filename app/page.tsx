import { routes } from "@/lib/platform/routes";
import { redirect } from "next/navigation";

export default function Home(): never {
  redirect(routes.dashboard);
}
