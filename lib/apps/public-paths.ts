import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { appHostRoutes } from "@/lib/platform/routes";

// Proxies and apps each resolve dots, escapes and semicolons in a way of their own. So nothing is resolved here: a path
// is public only if it is spelt so that none of them could read it as another.

/** What RFC 3986 allows in a path, less the semicolon. */
const PATH_CHARACTERS = /^\/[\w.~!$&'()*+,=:@%/-]*$/;

function isPlain(path: string): boolean {
  if (!PATH_CHARACTERS.test(path) || path.includes("//")) return false;
  try {
    // Some turn a full-width dot or slash into the usual one, and some decode twice.
    const segments = path.split("/").map((segment) => decodeURIComponent(segment).normalize("NFKC"));
    return !segments.some((segment) => /[/\\;%?#\p{C}]|\.\.|^[.\s]+$/u.test(segment));
  } catch {
    return false;
  }
}

/** `uri` is a request's path and query, as it was sent. */
export function isPublic(publicPaths: string[], uri: string): boolean {
  const [path = ""] = uri.split("?");
  // With a space, it may be two headers joined.
  return publicPaths.some((open) => path === open || path.startsWith(`${open}/`)) && isPlain(path) && !/\s/.test(uri);
}

export function parsePublicPaths(typed: string[]): Outcome<"path-unusable", { paths: string[] }> {
  const paths = new Set<string>();
  for (const text of typed) {
    // As a browser would send it. What lies below a path is open anyway, so a wildcard at its end adds nothing.
    const path = Buffer.from(text.trim())
      .toString()
      .replace(/[^!-~]+/g, encodeURIComponent)
      .replace(/\/\*{0,2}$/, "");
    if (!isPlain(path) || path.includes("*") || path.length > 500 || `${path}/`.startsWith(appHostRoutes.all))
      return refused("path-unusable", { item: text.slice(0, 100) });
    paths.add(path);
  }
  return accepted({ paths: [...paths] });
}
