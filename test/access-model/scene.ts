import { plainClient } from "@/test/oidc";
import { newPerson } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { newTeam } from "@/test/teams";
import { expect } from "vitest";

/** What the three kinds of app demand, as the model knows it. It is written apart from `decideAccess` on purpose. */
const RULES = {
  open: () => true,
  limited: ({ teams }) => teams.some(({ joined }) => joined),
  strict: (_, { factor }) => factor,
};

/** One account, which is an admin of two teams, and each kind of app by each protocol. */
export async function newScene(world) {
  const person = await newPerson(world);
  const teams = [await newTeam(world), await newTeam(world)];
  for (const team of teams) Object.assign(team, { joined: Boolean(await team.add(person, "admin")) });
  const groups = teams.map(({ slug }) => `staff=${slug}`);
  const settings = {
    open: { groups },
    limited: { teamSlugs: teams.map(({ slug }) => slug) },
    strict: { groups, requiresFactor: true },
  };
  const apps = [];
  for (const [kind, form] of Object.entries(settings))
    apps.push({
      kind,
      oidc: await plainClient(world, form),
      offline: await plainClient(world, { ...form, offline: true }),
      proxy: await proxiedApp(world, form),
    });

  const scene = {
    world,
    person,
    teams,
    apps,
    disabled: false,
    enrolled: false,
    undos: [],
    held: [],
    /** Whether someone who has proved this may be in such an app now. */
    admits: (kind, proved) => !scene.disabled && RULES[kind](scene, proved),
    /** Notes what someone has got. It must work now if, and only if, it is `allowed`; and later only if it is. */
    async hold(holder, name, works, allowed = () => !scene.disabled) {
      expect(Boolean(await works()), `${holder.name}'s new ${name}`).toBe(allowed());
      scene.held.push({ holder, name, works, allowed, takenBack: false });
    },
    /** `spared` names what this way of taking back leaves to a reset. */
    takeBack(spared = undefined) {
      for (const thing of scene.held) thing.takenBack ||= thing.holder.name === "thief" && thing.name !== spared;
    },
    /** What someone holds in an app outlasts a change that leaves them allowed in. */
    async undisturbedBy(change) {
      const working = [];
      for (const thing of scene.held)
        if (/^(tokens|pass) of/.test(thing.name) && (await thing.works())) working.push(thing);
      await change();
      for (const { holder, name, works, allowed } of working)
        expect(Boolean(await works()), `${holder.name}'s ${name}, after a change of teams`).toBe(allowed());
    },
    /** Gives the number of things that were rightly refused. */
    async check() {
      const barred = scene.held.filter(({ takenBack, allowed }) => takenBack || !allowed());
      for (const { holder, name, works, takenBack } of barred)
        expect(Boolean(await works()), `${holder.name}'s ${name}${takenBack ? ", taken back" : ""}`).toBe(false);
      return barred.length;
    },
  };
  return scene;
}
