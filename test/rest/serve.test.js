import { request } from "node:http";
import { text } from "node:stream/consumers";
import { deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { startServer } from "./support.js";

/** Unlike `fetch`, this may set `Host`, and sends a body in chunks. */
function send(url, { method = "GET", headers, body } = {}) {
  return new Promise((resolve, reject) => {
    const sending = request(url, { method, headers }, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, text: await text(response) });
    });
    if (body) sending.write(body);
    sending.on("error", reject).end();
  });
}

test.each([
  [{}, 200],
  [{ host: "localhost:9200" }, 200],
  [{ host: "search.test" }, 200],
  [{ host: "rebound.example" }, 403],
  [{ host: "localhost.example" }, 403],
  [{ origin: "http://app.test" }, 200],
  [{ origin: "http://other.test" }, 403],
  [{ origin: "null" }, 403],
  [{ "sec-fetch-mode": "no-cors", "sec-fetch-site": "cross-site" }, 403],
])("a caller with the headers %j gets %i", async (headers, status) => {
  const { url } = await startServer({ hosts: ["search.test"], origins: ["http://app.test"] });
  const response = await send(`${url}/films`, { method: "PUT", headers });
  expect(response.status).toBe(status);
  expect(response.headers["access-control-allow-origin"]).toBe(status === 200 ? headers.origin : undefined);
  expect((await send(`${url}/films`)).status).toBe(status === 200 ? 200 : 404);
});

test("a body past the cap is refused however it comes, and the next request works", async () => {
  const { url } = await startServer({ maxBodyBytes: 10_000 });
  const put = (body, headers) => send(`${url}/a/_doc/1`, { method: "PUT", body, headers });
  const [large, gzip] = [JSON.stringify({ text: "a".repeat(200_000) }), { "content-encoding": "gzip" }];
  expect((await put(large)).status).toBe(413);
  expect((await put(large, { "content-length": large.length })).status).toBe(413);
  expect((await put(gzipSync(large), gzip)).status).toBe(413);
  expect((await put(Buffer.from([0x7b, 0xff]))).status).toBe(400);
  expect(await put("{}", gzip)).toMatchObject({ status: 400, text: expect.stringContaining("is not gzip") });
  expect((await put("{}", { "content-encoding": "br" })).status).toBe(415);
  expect((await put(deflateSync("{}"), { "content-encoding": "Deflate" })).status).toBe(201);
  expect((await put(gzipSync('{"text":"é"}'), gzip)).status).toBe(200);
  expect((await send(`${url}/a/_source/1`)).text).toBe('{"text":"é"}');
});
