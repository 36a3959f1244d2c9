// Each library has a hook in place of its HTTP calls. Its types for a search's body and response are its own, so here
// a body is any object, and a response whatever the library takes it for.
import { checkKind } from "./arguments.ts";
import type { Database } from "./database.ts";

/** For Searchkit, and through it InstantSearch: `new Searchkit({ connection: searchkitConnection(db), … })`. */
export function searchkitConnection(db: Pick<Database, "index">) {
  checkKind(db, "a database", "The argument of [searchkitConnection]");
  return {
    msearch: <Response>(requests: { indexName: string; body: object }[]) =>
      Promise.all(requests.map(({ indexName, body }) => db.index(indexName).search(body) as Promise<Response>)),
  };
}

/** For Search UI's Elasticsearch connector: `new Connector({ index, apiClient: searchUiClient(db, index) })`. */
export function searchUiClient(db: Pick<Database, "index">, index: string) {
  checkKind(db, "a database", "The first argument of [searchUiClient]");
  const handle = db.index(index);
  return {
    headers: {},
    performRequest: <Response>(body: object) => handle.search(body) as Promise<Response>,
  };
}
