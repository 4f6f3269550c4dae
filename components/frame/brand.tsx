import { supportLink } from "@/lib/platform/brand/brand";
import { shownSize } from "@/lib/platform/brand/logo";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes, withQuery } from "@/lib/platform/routes";
import type { PageTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function BrandMark(): ReactNode {
  const { brand, config } = sharedPlatform();
  const { logo, version } = brand.current();
  return (
    <a className="brand" href={routes.home}>
      {logo ? (
        // eslint-disable-next-line @next/next/no-img-element -- Next's image component needs inline styles.
        <img src={withQuery(routes.logo, { v: version })} alt={config.APP_NAME} {...shownSize(logo)} />
      ) : (
        <>
          <span className="mark" />
          {config.APP_NAME}
        </>
      )}
    </a>
  );
}

export function supportWords(t: PageTranslator): ReactNode {
  const { support } = sharedPlatform().brand.current();
  if (!support) return t("frame.support-unnamed");
  const href = supportLink(support);
  return t.rich("frame.support", { contact: <bdi>{href ? <a href={href}>{support}</a> : support}</bdi> });
}
