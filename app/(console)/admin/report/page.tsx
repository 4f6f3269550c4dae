import { ConsoleScreen, READERS } from "@/app/(console)/admin/console-screen";
import { Notice } from "@/components/display/notice";
import { Person } from "@/components/display/person";
import { Section } from "@/components/display/section";
import { Facts, Item, Items } from "@/components/lists/items";
import { Table } from "@/components/lists/table";
import { EXCEPTION_KINDS } from "@/lib/evidence/exceptions";
import { type Group, makeReport } from "@/lib/evidence/report";
import { routes, withQuery } from "@/lib/platform/routes";
import { formatUtc } from "@/lib/platform/text/format";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { factorWords, NO_END, REQUIRES, summaryFacts } from "@/lib/web/wording/evidence";
import type { ReactNode } from "react";

/** A page of more takes the server seconds to draw, and nobody prints it. */
const MOST_ROWS = 2000;

export default async function ReportPage(): Promise<ReactNode> {
  const { ctx } = await requireSiteRole(READERS);
  const report = await makeReport(ctx);
  const { site, asOf, version, disclaimer, teams, apps, exceptions, people } = report;
  return (
    <ConsoleScreen
      tab={routes.adminReport}
      title="2FA report"
      lead={`${site}, as of ${formatUtc(asOf)}, by Sallyport ${version}. ${disclaimer}`}
      layout="full"
    >
      <Section title="Summary">
        <Facts facts={summaryFacts(report)} />
      </Section>
      <Section title="By team">
        <Groups
          label="Team"
          rows={teams.map((team) => ({ ...team, name: `${team.name} (${team.slug})` }))}
          href={routes.adminTeam}
          empty="There is no team."
        />
      </Section>
      <Section title="By app, of those who can enter now">
        <Groups label="App" rows={apps} href={routes.adminAppAccess} empty="No app is registered." />
      </Section>
      <Section title="Exceptions" aside={<Download list="exceptions" />}>
        <Cut count={exceptions.length} />
        <Items empty="There are none.">
          {exceptions.slice(0, MOST_ROWS).map(({ kind, subject, reason, until }, index) => (
            <Item
              key={index}
              title={
                <>
                  <strong>{EXCEPTION_KINDS[kind]}:</strong> <bdi>{subject}</bdi>
                </>
              }
              detail={`${reason} · ${until ? `Ends ${formatUtc(until)}` : NO_END}`}
            />
          ))}
        </Items>
      </Section>
      <Section title="People" aside={<Download list="people" />}>
        <Cut count={people.length} />
        <Table
          label="People"
          rows={people.slice(0, MOST_ROWS)}
          empty="There is no active account."
          columns={[
            { label: "Person", cell: ({ name, email }) => <Person name={name} email={email} /> },
            { label: "Factors", cell: ({ factors }) => factorWords(factors) },
            { label: "Teams", cell: ({ teams }) => teams.join(", "), look: "minor" },
            { label: "Apps", cell: ({ apps }) => apps.join(", "), look: "minor" },
          ]}
        />
      </Section>
    </ConsoleScreen>
  );
}

function Groups({
  label,
  rows,
  href,
  empty,
}: {
  label: string;
  rows: Group[];
  href(id: string): string;
  empty: string;
}): ReactNode {
  return (
    <Table
      label={`By ${label.toLowerCase()}`}
      rows={rows}
      empty={empty}
      columns={[
        { label, cell: ({ id, name }) => <a href={href(id)}>{name}</a> },
        { label: "Requires", cell: ({ requires }) => REQUIRES[requires], look: "minor" },
        { label: "People", cell: ({ people }) => people },
        { label: "Passkey", cell: ({ passkey }) => passkey, look: "minor" },
        { label: "Authenticator", cell: ({ authenticator }) => authenticator, look: "minor" },
        { label: "No factor", cell: ({ none }) => none },
      ]}
    />
  );
}

function Download({ list }: { list: string }): ReactNode {
  return (
    <a className="small not-printed" href={withQuery(`${routes.adminReport}.csv`, { list })}>
      Export {list} as CSV
    </a>
  );
}

function Cut({ count }: { count: number }): ReactNode {
  const [most, all] = [MOST_ROWS, count].map((number) => number.toLocaleString("en"));
  return (
    count > MOST_ROWS && (
      <Notice tone="warning">
        These are the first {most} of {all}. The CSV has them all.
      </Notice>
    )
  );
}
