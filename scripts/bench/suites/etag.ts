import assert from 'node:assert/strict';
import { etag } from '@servehttp/etag';
import { type Contender, scenario } from '../suite.ts';

const ITEMS = Array.from({ length: 320 }, (_, id) => ({
  id,
  name: `item ${id}`,
  price: id * 1.25,
}));

const onExpress =
  (tagger?: () => ReturnType<typeof etag>): Contender =>
  async () => {
    const app = (await import('express')).default();
    if (tagger) app.set('etag', false).use(tagger());
    return app.get('/', (_req, res) => void res.json(ITEMS));
  };

const contenders = {
  'etag()': onExpress(etag),
  'etag({ current })': onExpress(() => etag({ current: () => 'v1' })),
  "Express's own": onExpress(),
};

export default [
  scenario({
    name: '13 kB JSON on Express',
    contenders,
    check({ status, headers, body }) {
      assert.equal(status, 200);
      assert.ok(headers.etag);
      assert.equal(body.toString(), JSON.stringify(ITEMS));
    },
  }),
];
