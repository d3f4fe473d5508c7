import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { seeded } from '#test/observe';
import { accepting, decode, hasZstd, sending, text } from '../../test/support.ts';
import { gzip } from '../index.ts';
import { readSettings } from '../options.ts';
import { createNegotiate } from './negotiate.ts';

const BODY = text(2000);

describe.each(hosts)('Accept-Encoding on $name', (host) => {
  async function chosen(options, fields, body = BODY) {
    const app = await host.serve([gzip(options)], sending(body));
    const results = [];
    for (const field of fields) {
      const response = await app.request('/', field === undefined ? {} : accepting(field));
      expect([decode(response), response.headers.vary]).toEqual([body, 'Accept-Encoding']);
      results.push(response.headers['content-encoding'] ?? 'identity');
    }
    return results;
  }

  it('is read as RFC 9110 section 12.5.3 says', async () => {
    const cases = {
      'gzip;q=0': 'identity',
      'gzip;Q=0.000': 'identity',
      '*': hasZstd ? 'zstd' : 'br',
      '*;q=0': 'identity',
      'br;q=0, zstd;q=0, *': 'gzip',
      identity: 'identity',
      'gzip;q=0.5, identity': 'identity',
      'gzip;q=0.001': 'gzip',
      GZIP: 'gzip',
      'x-gzip': 'gzip',
      'br ; q=0.2 ,,\tgzip\t;q=0.3': 'gzip',
      'gzip, deflate, br, zstd': hasZstd ? 'zstd' : 'br',
      'gzip, zstd': hasZstd ? 'zstd' : 'gzip',
      'compress, constructor': 'identity',
      '': 'identity',
    };
    expect(await chosen({}, Object.keys(cases))).toEqual(Object.values(cases));
  });

  it("keeps to `encodings`, whose order yields to the client's weights", async () => {
    const fields = ['br', 'br, gzip, deflate', 'deflate;q=0.9, gzip'];
    const results = await chosen({ encodings: ['deflate', 'GZIP'] }, fields);
    expect(results).toEqual(['identity', 'deflate', 'gzip']);
  });

  it('applies enforceEncoding only when it is absent', async () => {
    expect(await chosen({}, [undefined])).toEqual(['identity']);
    const results = await chosen({ enforceEncoding: 'Gzip' }, [undefined, '', 'br']);
    expect(results).toEqual(['gzip', 'identity', 'br']);
  });

  it('overrides the threshold when it refuses identity', async () => {
    const fields = ['gzip, identity;q=0', 'gzip, *;q=0', 'gzip'];
    expect(await chosen({}, fields, 'tiny')).toEqual(['gzip', 'gzip', 'identity']);
  });
});

it('picks the heaviest coding on offer, however the field is spelled', () => {
  const space = fc.constantFrom('', ' ', '\t ');
  const member = fc.record({
    name: fc.constantFrom('br', 'gzip', 'deflate', 'identity', '*', 'compress'),
    weight: fc.constantFrom(undefined, 0, 0.001, 0.5, 1),
    isUpper: fc.boolean(),
    gap: space,
  });
  const members = fc.uniqueArray(member, { selector: ({ name }) => name });
  const offers = fc.shuffledSubarray(['br', 'gzip', 'deflate'], { minLength: 1 });
  const spell = ({ name, weight, isUpper, gap }) => {
    const spelled = `${gap}${name}${weight === undefined ? '' : `${gap};${gap}q=${weight}`}${gap}`;
    return isUpper ? spelled.toUpperCase() : spelled;
  };
  const property = fc.property(members, offers, (members, encodings) => {
    const weights = new Map(members.map(({ name, weight = 1 }) => [name, weight]));
    const weightOf = (name) => weights.get(name) ?? weights.get('*') ?? 0;
    const heaviest = Math.max(...encodings.map(weightOf));
    const isWanted = heaviest > 0 && heaviest >= weightOf('identity');
    const expected = isWanted ? encodings.find((name) => weightOf(name) === heaviest) : undefined;
    const negotiate = createNegotiate(readSettings({ encodings }));
    const { codec } = negotiate(members.map(spell).join(','));
    expect(codec?.name).toBe(expected);
  });
  fc.assert(property, seeded);
});

it('never picks a coding that the field does not name, whatever else it holds', () => {
  const negotiate = createNegotiate(readSettings({}));
  const piece = fc.constantFrom('gzip', 'br', ',', ';', 'q', '=', '"', '0', '.', '-1', ' ', '\\');
  const property = fc.property(fc.string({ unit: piece }), (field) => {
    expect(field).toContain(negotiate(field).codec?.name ?? '');
  });
  fc.assert(property, seeded);
});
