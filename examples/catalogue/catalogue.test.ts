import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createClient } from '#test/client';
import { link } from './routes.ts';

const HTML = { accept: 'text/html,application/xml;q=0.9,*/*;q=0.8' };
const JSON_BODY = { 'content-type': 'application/json' };
const lamp = { name: 'Lamp', category: 'workshop', price: 19.99 };

let child;
let port;

beforeAll(async () => {
  const main = fileURLToPath(new URL('main.ts', import.meta.url));
  child = spawn(process.execPath, ['--import', 'tsx', main], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [greeting] = await once(child.stdout, 'data');
  port = Number(/http:\/\/127\.0\.0\.1:(\d+)/.exec(greeting)[1]);
});
afterAll(() => child.kill());

const request = (path, options) => createClient(port).request(path, options);
const get = (path, headers = {}) => request(path, { headers });
const getJson = async (path) => JSON.parse((await get(path)).text);
const namesAt = async (path) => (await getJson(path)).items.map(({ name }) => name);
const write = (method, path, value, headers = {}) =>
  request(path, { method, body: JSON.stringify(value), headers: { ...JSON_BODY, ...headers } });

/** Tests write only to products of their own, in the workshop, so the other shelves stay as they are. */
async function add(changes = {}) {
  const { status, headers } = await write('POST', '/products', { ...lamp, ...changes });
  expect(status).toBe(201);
  return { path: headers.location, tag: headers.etag };
}

describe('the list', () => {
  it('is filtered and sorted', async () => {
    expect(
      await namesAt('/products?category=garden&category=kitchen&maxPrice=20&sort=price'),
    ).toEqual(['Jute twine', 'Crêpe spreader', 'Hand trowel', 'Pepper mill']);
    // As the page's form sends it, with a blank price.
    expect(await namesAt('/products?q=CR%C3%8APE&maxPrice=&sort=name')).toEqual(['Crêpe spreader']);
  });

  it('is paged by links that keep the filter', async () => {
    const first = await getJson('/products?category=garden&perPage=3');
    expect(first).toMatchObject({ total: 4, pages: 2 });
    expect(Object.keys(first.links)).toEqual(['next']);
    const last = await getJson(first.links.next);
    expect(last.items).toMatchObject([{ name: 'Watering can' }]);
    expect(await getJson(last.links.previous)).toEqual(first);
  });

  it('names every bad parameter', async () => {
    const { status, errors } = await getJson('/products?category=toys&page=0');
    expect([status, errors.map(({ field }) => field)]).toEqual([400, ['category.0', 'page']]);
  });

  it('comes as XML and CSV, trimmed by ?fields, or else as 406', async () => {
    const path = '/products?q=twine&fields=items.name,items.price';
    expect((await get(path, { accept: 'application/xml' })).text).toContain(
      '<products><items><name>Jute twine</name><price>3.8</price></items></products>',
    );
    expect((await get(path, { accept: 'text/csv' })).text).toBe(
      '"name","price"\r\n"Jute twine","3.8"\r\n',
    );
    expect((await get(path, { accept: 'image/png' })).status).toBe(406);
  });

  it('is compressed, cached and revalidated', async () => {
    const headers = { ...HTML, 'accept-encoding': 'gzip' };
    const first = await get('/products?sort=price', headers);
    expect(String(gunzipSync(first.body))).toContain('Jute twine');
    const again = await get('/products?sort=price', {
      ...headers,
      'if-none-match': first.headers.etag,
    });
    expect([again.status, again.headers['cache-status']]).toEqual([
      304,
      expect.stringContaining('hit'),
    ]);
  });
});

describe('a write', () => {
  it.each([
    ['application/x-www-form-urlencoded', 'name=Lamp&category=workshop&price=19.99'],
    ['text/xml', '<p><name>Lamp</name><category>workshop</category><price>19.99</price></p>'],
  ])('may come as %s', async (type, body) => {
    const headers = { 'content-type': type };
    const created = await request('/products', { method: 'POST', headers, body });
    expect(await getJson(created.headers.location)).toMatchObject({ ...lamp, version: 1 });
  });

  it('is refused for bad fields, or an answer that the client would not take', async () => {
    const { errors } = JSON.parse(
      (await write('POST', '/products', { name: ' ', price: '' })).text,
    );
    expect(errors.map(({ field }) => field)).toEqual(['name', 'category', 'price']);
    const unseen = await write(
      'POST',
      '/products',
      { ...lamp, name: 'Unseen' },
      { accept: 'image/png' },
    );
    expect([unseen.status, await namesAt('/products?q=unseen')]).toEqual([406, []]);
  });

  it('needs the current tag in If-Match', async () => {
    const { path, tag } = await add();
    const cheaper = { ...lamp, price: 15 };
    expect((await write('PUT', path, cheaper)).status).toBe(428);
    const changed = await write('PUT', path, cheaper, { 'if-match': tag });
    expect(JSON.parse(changed.text)).toMatchObject({ price: 15, version: 2 });
    expect((await write('PUT', path, lamp, { 'if-match': tag })).status).toBe(412);

    const remove = (match) => request(path, { method: 'DELETE', headers: { 'if-match': match } });
    expect((await remove(tag)).status).toBe(412);
    expect((await remove(changed.headers.etag)).status).toBe(204);
    expect((await get(path)).status).toBe(404);
  });

  it('can use the tag of any format, also from a client that takes gzip', async () => {
    const long = { ...lamp, description: '€'.repeat(500) };
    const { path } = await add(long);
    for (const accept of ['application/json; charset=utf-8', 'application/xml', HTML.accept]) {
      const headers = { accept, 'accept-encoding': 'gzip' };
      const { etag, 'content-encoding': encoding } = (await get(path, headers)).headers;
      expect([encoding, etag.slice(0, 2)]).toEqual(['gzip', 'W/']);
      expect((await write('PUT', path, long, { ...headers, 'if-match': etag })).status).toBe(200);
    }
    const json = await get(path, { accept: 'application/json;charset=utf8' });
    const html = await get(path, HTML);
    expect([json.headers.etag, html.headers.etag]).toEqual(['"4.json"', '"4.html"']);
  });

  it('loses to one that overtakes it while its body is under way', async () => {
    const { path, tag } = await add();
    const headers = { ...JSON_BODY, 'if-match': tag, expect: '100-continue' };
    const slow = createClient(port).open(path, { method: 'PUT', headers });
    await once(slow.upload, 'continue');
    await write('PUT', path, { ...lamp, price: 1 }, { 'if-match': tag });
    slow.upload.end(JSON.stringify(lamp));
    const { status, stream } = await slow.response;
    expect([status, String(await stream.toArray())]).toEqual([
      412,
      expect.stringContaining('Someone else'),
    ]);
    expect((await getJson(path)).price).toBe(1);
  });

  it('purges the lists', async () => {
    const list = '/products?q=anvil';
    const expectCached = async (names) => {
      expect(await namesAt(list)).toEqual(names);
      expect((await get(list)).headers['cache-status']).toContain('hit');
    };
    await expectCached([]);
    const { path } = await add({ name: 'Anvil' });
    await expectCached(['Anvil']);
    await write('PUT', path, { ...lamp, name: 'Small anvil' }, { 'if-match': '*' });
    await expectCached(['Small anvil']);
    await request(path, { method: 'DELETE', headers: { 'if-match': '*' } });
    await expectCached([]);
  });
});

describe('the pages', () => {
  it.each(['/products', '/products/1', '/products/new'])(
    '%s has the layout and sound links',
    async (path) => {
      const { text } = await get(path, HTML);
      expect(text).toMatch(/<title>.+ · Catalogue<\/title>/);
      const links = [...text.matchAll(/(?:href|action)="([^"]+)"/g)];
      expect(links.length).toBeGreaterThan(6);
      for (const [, href] of links) {
        expect([href, (await get(href.replaceAll('&amp;', '&'), HTML)).status]).toEqual([
          href,
          200,
        ]);
      }
    },
  );

  it("send a browser on from the start and from a form, and keep a user's text as text", async () => {
    expect((await get('/', HTML)).headers.location).toBe('/products');
    const { status, headers } = await write('POST', '/products', { ...lamp, name: '="<b>' }, HTML);
    expect(status).toBe(303);
    expect((await get(headers.location, HTML)).text).toContain('<h1>=&quot;&lt;b&gt;</h1>');
    const search = `/products?${new URLSearchParams({ q: '"<b>', fields: 'items.name' })}`;
    expect((await get(search, HTML)).text).not.toContain('"<b>');
    expect((await get(search, { accept: 'text/csv' })).text).toBe(`"name"\r\n"'=""<b>"\r\n`);
  });

  it('explain an error', async () => {
    expect((await get('/products/999', HTML)).text).toContain('<p>There is no product 999</p>');
    expect((await get('/products/abc', HTML)).text).toContain('params.id');
    expect((await get('/nowhere', HTML)).text).toContain('<h1>404 Not Found</h1>');
  });

  it('show a form again as it was typed, with a message beside each bad field', async () => {
    const { status, text } = await request('/products', {
      method: 'POST',
      headers: { ...HTML, 'content-type': 'application/x-www-form-urlencoded' },
      body: String(
        new URLSearchParams({
          name: ' ',
          category: 'kitchen',
          price: '"><b>',
          description: '</textarea>',
        }),
      ),
    });
    expect(status).toBe(400);
    expect(
      [...text.matchAll(/<small class="error">([^<]+)/g)].map(([, message]) => message),
    ).toEqual(['Enter a name.', 'Enter a price, such as 12.50.']);
    expect(text).toContain('<option selected>kitchen');
    expect(text).toContain('value="&quot;&gt;&lt;b&gt;" aria-invalid');
    expect(text).toContain('&lt;/textarea&gt;</textarea>');
  });

  it("explain a bad search in a shopper's words", async () => {
    const { status, text } = await get('/products?maxPrice=cheap&perPage=500&category=toys', HTML);
    expect(status).toBe(400);
    expect([...text.matchAll(/<li>([^<]+)/g)].map(([, message]) => message)).toEqual([
      'Choose garden, kitchen or workshop.',
      'Enter the highest price as a number, such as 20.',
      'Show 1 to 100 products on a page.',
    ]);
  });

  it('have links that are built by name', () => {
    expect(link('product', { id: 'a/b', tag: ['x y', '&'], none: undefined })).toBe(
      '/products/a%2Fb?tag=x+y&tag=%26',
    );
    expect(() => link('product')).toThrow('needs "id"');
  });
});

describe('files', () => {
  it('are served with a lifetime', async () => {
    expect((await get('/assets/style.css')).headers).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'cache-control': 'public, max-age=3600',
    });
  });

  it('are downloaded, also in part', async () => {
    expect(await get('/downloads/care-guide.txt', { range: 'bytes=0-3' })).toMatchObject({
      status: 206,
      headers: { 'content-disposition': expect.stringMatching(/^attachment;.*care-guide\.txt/) },
      text: 'Care',
    });
  });

  it('include a streamed export of every product', async () => {
    const { headers, text } = await get('/export', HTML);
    expect(headers['content-disposition']).toMatch(/^attachment;.*products\.ndjson/);
    const products = text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(products[0].name).toBe('Stovetop kettle');
    expect(products).toHaveLength((await getJson('/products')).total);
  });
});
