import { assert, expect, test } from "vitest";
import { civilDate, DAY, HOUR, MINUTE, midnight } from "../../worker/dates/calendar.ts";
import { parseDuration } from "../../worker/dates/duration.ts";
import { DEFAULT_DATE_FORMAT, dateFormat } from "../../worker/dates/format.ts";
import { parseDateMath } from "../../worker/dates/math.ts";
import { formatNames } from "../../worker/dates/named-formats.ts";
import { calendarRounding, fixedRounding } from "../../worker/dates/rounding.ts";
import { timeZone } from "../../worker/dates/zone.ts";
import { FossickError } from "../../worker/protocol/errors.ts";
import { forEachSeed } from "../support/random.js";

const ISO = dateFormat(DEFAULT_DATE_FORMAT);
const PARIS = timeZone("Europe/Paris");
const SAMPLE = Date.parse("2021-01-03T04:05:06.070Z");

test("the calendar agrees with Date", () =>
  forEachSeed(3000, (random) => {
    const date = new Date(random.int(-1, 1) * random.int(0, random.pick([4e12, 8e15])));
    const expected = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
    assert.deepEqual(civilDate(date.getTime()), expected);
    assert.equal(midnight(expected.year, expected.month, expected.day), date.setUTCHours(0, 0, 0, 0));
  }));

test.each([
  [DEFAULT_DATE_FORMAT, "2020", "2020-01-01T00:00Z", "2020-01-01T23:59:59.999Z"],
  [DEFAULT_DATE_FORMAT, "2020-02", "2020-02-01T00:00Z", "2020-02-01T23:59:59.999Z"],
  [DEFAULT_DATE_FORMAT, "12345", "1970-01-01T00:00:12.345Z", "1970-01-01T00:00:12.345Z"],
  [DEFAULT_DATE_FORMAT, "+12345-01-01", "+012345-01-01T00:00Z", "+012345-01-01T23:59:59.999Z"],
  [DEFAULT_DATE_FORMAT, "2020-02-03T10+0130", "2020-02-03T08:30Z", "2020-02-03T09:29:59.999Z"],
  [DEFAULT_DATE_FORMAT, "2020-02-03T10:00:00,5", "2020-02-03T10:00:00.5Z", "2020-02-03T10:00:00.5Z"],
  [DEFAULT_DATE_FORMAT, "2020-02-03T10:00Europe/Paris", "2020-02-03T09:00Z", "2020-02-03T09:00:59.999Z"],
  ["date_optional_time", "2021-1-1T1:2:3", "2021-01-01T01:02:03Z", "2021-01-01T01:02:03.999Z"],
  ["epoch_second", "1000", "1970-01-01T00:16:40Z", "1970-01-01T00:16:40.999Z"],
  ["epoch_second", "-1000.5", "1969-12-31T23:43:20.5Z", "1969-12-31T23:43:20.5Z"],
  ["epoch_millis", "-1000", "1969-12-31T23:59:59Z", "1969-12-31T23:59:58.999Z"],
  ["HH:mm||MM-dd", "02-03", "1970-02-03T00:00Z", "1970-02-03T23:59:59.999Z"],
  ["yyyyDDD", "2020100", "2020-04-09T00:00Z", "2020-04-09T23:59:59.999Z"],
  ["d/M/yy h:mm a", "1/5/20 11:30 PM", "2020-05-01T23:30Z", "2020-05-01T23:30:59.999Z"],
  ["EEE, d MMM yyyy HH:mm z", "Wed, 6 Dec 2000 02:55 PST", "2000-12-06T10:55Z", "2000-12-06T10:55:59.999Z"],
])("%s reads %s", (spec, text, start, end) => {
  expect(dateFormat(spec).parse(text)).toBe(Date.parse(start));
  expect(dateFormat(spec).parse(text, { roundUp: true })).toBe(Date.parse(end));
});

test("in rounding up, and only then, a day past a month's end is its last", () => {
  expect(ISO.parse("2024-02-31", { roundUp: true })).toBe(Date.parse("2024-02-29T23:59:59.999Z"));
  expect(ISO.tryParse("2024-02-31")).toBeUndefined();
  expect(() => ISO.parse("2024-02-32", { roundUp: true })).toThrow("failed to parse");
});

test.each(["", "owl", "2020-02-30", "2020-2-3", "2020-02-03Z", "2020-02-03T24:00", "2020-02-03T10:00:00.", "1e3"])(
  "[%s] is not a date",
  (text) => {
    expect(ISO.tryParse(text)).toBeUndefined();
    expect(() => ISO.parse(text)).toThrow(`failed to parse date field [${text}]`);
  },
);

test.each([
  ["strict_date_optional_time", "2021-01-03T05:05:06.070+01:00"],
  ["basic_date_time", "20210103T050506.070+01:00"],
  ["week_date", "2020-W53-7"],
  ["ordinalDate", "2021-003"],
  ["epoch_second", "1609646706.07"],
  ["EEEE d MMMM ''yy, QQQ 'at' h a", "Sunday 3 January '21, Q1 at 5 AM"],
  ["X XX XXX Z VV z", "+01 +0100 +01:00 +0100 Europe/Paris CET"],
])("%s prints %s", (spec, text) => {
  expect(dateFormat(spec).format(SAMPLE, PARIS)).toBe(text);
});

test("a locale names the months and days", () => {
  const german = dateFormat("E, d MMM yyyy HH:mm:ss Z", "de");
  expect(german.parse("Mi, 06 Dez 2000 02:55:00 -0800")).toBe(Date.parse("2000-12-06T10:55Z"));
  expect(dateFormat("d MMMM", "fr_FR").format(SAMPLE)).toBe("3 janvier");
});

test("every named format reads what it prints", () =>
  forEachSeed(30, (random) => {
    const ms = random.int(-2e12, 4e12);
    for (const name of formatNames()) {
      const text = dateFormat(name).format(ms);
      assert.equal(dateFormat(name).format(dateFormat(name).parse(text)), text, name);
    }
  }));

test("the fast path for ISO dates agrees with the pattern", () =>
  forEachSeed(5000, (random) => {
    const date = new Date(random.int(-2e12, 4e12)).toISOString().slice(0, random.pick([10, 19, 20, 21, 23]));
    const characters = [...(date + random.pick(["", "Z", "+05:30", "-18:00", "456789Z", "4567890Z"]))];
    if (random.chance(0.6)) characters[random.int(0, characters.length)] = random.pick([..."0239-:.TZ+ x"]);
    const text = characters.join("");
    const options = { zone: random.pick([undefined, PARIS]) };
    const slow = dateFormat("iso8601").tryParse(text, options);
    assert.equal(dateFormat("strict_date_optional_time").tryParse(text, options), slow, text);
  }));

test("a skipped time moves later, and a repeated one comes first", () => {
  expect(ISO.parse("2021-03-28T02:30", { zone: PARIS })).toBe(Date.parse("2021-03-28T03:30+02:00"));
  expect(ISO.parse("2021-10-31T02:30", { zone: PARIS })).toBe(Date.parse("2021-10-31T02:30+02:00"));
  expect(["+1", "-0530", "UTC+01:00", "GMT"].map((id) => timeZone(id).offsetAt(0) / HOUR)).toEqual([1, -5.5, 1, 0]);
  expect(PARIS.offsetAt(Date.parse("1900-01-01"))).toBe(561_000);
});

test.each([
  ["now-1h", false, "2021-01-03T03:05:06.070Z"],
  ["now/w", false, "2020-12-28T00:00+01:00"],
  ["now+y/y", true, "2022-12-31T23:59:59.999+01:00"],
  ["2020-03-31||-1M", true, "2020-02-29T00:00+01:00"],
  ["2021-03-27T12:00||+1d", false, "2021-03-28T12:00+02:00"],
  ["2021-03-27T12:00||+24h", false, "2021-03-28T13:00+02:00"],
  ["2021-10-31T02:30+01:00||/h", false, "2021-10-31T02:00+01:00"],
])("%s, rounding up: %s", (text, roundUp, expected) => {
  expect(parseDateMath(text, { format: ISO, zone: PARIS, now: SAMPLE, roundUp })).toBe(Date.parse(expected));
});

const CHANGES_OF_CLOCK = [
  ["Europe/Paris", "2021-03-28T01:00Z"],
  ["Europe/Paris", "2021-10-31T01:00Z"],
  ["America/Sao_Paulo", "2017-10-15T03:00Z"],
  ["America/Sao_Paulo", "2018-02-18T02:00Z"],
  ["America/Havana", "2020-11-01T05:00Z"],
  ["Australia/Lord_Howe", "2021-04-03T15:00Z"],
  ["Australia/Lord_Howe", "2021-10-02T15:30Z"],
  ["Pacific/Apia", "2011-12-30T10:00Z"],
  ["+05:45", "1970-01-01T00:00Z"],
];

test("buckets tile time, also where the clocks change", () =>
  forEachSeed(3000, (random) => {
    const [id, change] = random.pick(CHANGES_OF_CLOCK);
    const options = { zone: timeZone(id), offset: random.pick([0, 0, 6 * HOUR, -MINUTE]) };
    const { round, next } = random.chance(0.5)
      ? calendarRounding(random.pick(["1m", "hour", "day", "week", "1M", "quarter", "year"]), options)
      : fixedRounding(random.pick([20 * MINUTE, 90 * MINUTE, 12 * HOUR, DAY, 30 * DAY]), options);
    const ms = Date.parse(change) + random.int(-200, 200) * random.pick([1, MINUTE, 15 * MINUTE]);
    const [start, end] = [round(ms), next(ms)];
    assert.isTrue(start <= ms && ms < end);
    assert.deepEqual([round(start), round(end - 1), round(end)], [start, start, end]);
  }));

test("a calendar day is as long as the clocks make it", () => {
  const { round, next } = calendarRounding("day", { zone: PARIS });
  const noon = Date.parse("2021-03-28T12:00Z");
  expect([round(noon), next(noon)]).toEqual([Date.parse("2021-03-27T23:00Z"), Date.parse("2021-03-28T22:00Z")]);
  expect(calendarRounding("1q").round(noon)).toBe(Date.parse("2021-01-01"));
});

test("time values", () => {
  const texts = ["10s", "1D", " 2 m", "1500micros", "0", "-1"];
  expect(texts.map((text) => parseDuration(text, "timeout"))).toEqual([10_000, DAY, 2 * MINUTE, 1, 0, -1]);
  for (const text of ["10", "1.5h", "1M", "1w", "-2s"])
    expect(() => parseDuration(text, "timeout")).toThrow("[timeout]");
});

test.each([
  [() => dateFormat("yyyy-bb"), "[bb]"],
  [() => dateFormat("strict_date_optinal_time"), "Did you mean [strict_date_optional_time]?"],
  [() => dateFormat("yyyy||"), "empty"],
  [() => dateFormat("YYYY-ww", "en-US"), "in locale [en-US]"],
  [() => dateFormat("yyyy", "no such"), "[no such]"],
  [() => timeZone("Mars/Olympus"), "[Mars/Olympus]"],
  [() => timeZone("+19:00"), "[+19:00]"],
  [() => calendarRounding("2d"), "fixed_interval"],
  [() => fixedRounding(0), "Zero"],
  [() => parseDateMath("now/2d", { format: ISO, now: 0 }), "single unit"],
  [() => parseDateMath("now+1x", { format: ISO, now: 0 }), "unit [x]"],
  [() => parseDateMath("now+2000000000y", { format: ISO, now: 0 }), "out of range"],
])("refusal %# names its cause", (attempt, message) => {
  expect(attempt).toThrow(message);
});

test("any format and any text give a date or a typed error", () =>
  forEachSeed(5000, (random) => {
    const some = (pieces) => random.list(1, 6, () => random.pick(pieces)).join("");
    const spec = random.chance(0.5) ? DEFAULT_DATE_FORMAT : some([..."yuYMdDEeHhamsSXZzVw'[]-<{", "yyyy", "||"]);
    const text = some(["now", "||", "2020", "-02", "T10", ":", "999999999", "+1", "-", "/", ..."dMyhZ.1"]);
    try {
      const format = dateFormat(spec);
      const ms = parseDateMath(text, { format, zone: PARIS, now: SAMPLE, roundUp: random.chance(0.5) });
      assert.isTrue(Number.isInteger(ms), text);
      assert.notMatch(format.format(ms, PARIS), /NaN|undefined/);
    } catch (error) {
      if (!(error instanceof FossickError)) throw error;
    }
  }));

test("week_year is the older name of weekyear", () => {
  const [older, newer] = ["week_year", "weekyear"].map((name) => dateFormat(name));
  expect([older.parse("2021"), older.format(Date.UTC(2021, 0, 1))]).toEqual([newer.parse("2021"), "2020"]);
});
