import { scanPlan } from "../../scoring/scan.ts";
import { SegmentDocument } from "../../script/binding.ts";
import { compileScript } from "../../script/script.ts";
import { Options } from "../../support/options.ts";
import { defineQuery, type QueryType, SHARED_OPTIONS } from "../query.ts";

/** The documents for which a script is true. */
export const scriptQuery: QueryType = (body) => {
  const options = new Options(body, "script").allowOnly("script", ...SHARED_OPTIONS);
  const script = compileScript(options.raw("script") ?? options.missing("script"), "filter");
  return defineQuery(options, (context) =>
    scanPlan(`ScriptQuery(${script.source})`, context.level, (segment, docs) => {
      const document = new SegmentDocument(context, segment, docs).load(script);
      return (doc) => script.test(document.at(doc));
    }),
  );
};
