import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryRoot } from '../packages.ts';
import type { Comparison } from './measure.ts';
import { rounded } from './table.ts';

const WIDTH = 760;
const MARGIN = 16;
const BARS_LEFT = 260;
const LONGEST_BAR = 370;
const BAR_HEIGHT = 11;
const ROW_GAP = 7;
const TITLE_HEIGHT = 34;

/** For each version of Node in turn. */
const OUR_COLOURS = ['#0969da', '#80baff'];
const THEIR_COLOURS = ['#6e7781', '#bcc3cb'];

const escapeXml = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const label = (x: number, y: number, text: string, attributes: string) =>
  `<text x="${x}" y="${y}" ${attributes}>${escapeXml(text)}</text>`;

/** Bars of requests a second, as SVG. Each scenario has its own scale, which starts at zero. */
function drawChart(suite: string, comparisons: Comparison[]): string {
  const shapes: string[] = [];
  let top = 0;
  for (const { scenario, runs } of comparisons) {
    top += TITLE_HEIGHT;
    shapes.push(label(MARGIN, top - 10, `${scenario}: requests a second`, 'font-weight="bold"'));
    const most = Math.max(...runs.flatMap((run) => run.figures.map((each) => each.perSecond)));
    for (const [row, { contender }] of (runs[0]?.figures ?? []).entries()) {
      const middle = top + (runs.length * BAR_HEIGHT) / 2 + 4;
      shapes.push(label(BARS_LEFT - 8, middle, contender, 'text-anchor="end"'));
      for (const [index, { node, figures }] of runs.entries()) {
        const rate = figures[row]?.perSecond ?? 0;
        const length = Math.max(1, Math.round((rate / most) * LONGEST_BAR));
        const fill = (contender.includes('()') ? OUR_COLOURS : THEIR_COLOURS)[index % 2];
        shapes.push(
          `<rect x="${BARS_LEFT}" y="${top}" width="${length}" height="${BAR_HEIGHT - 1}" fill="${fill}"/>`,
          label(BARS_LEFT + length + 5, top + 9, `${rounded(rate)} (${node})`, 'font-size="10"'),
        );
        top += BAR_HEIGHT;
      }
      top += ROW_GAP;
    }
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top + MARGIN}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>${suite}: requests a second</title>
<rect width="100%" height="100%" fill="#fff"/>
${shapes.join('\n')}
</svg>
`;
}

export function saveChart(suite: string, comparisons: Comparison[]): void {
  writeFileSync(join(repositoryRoot, `docs/charts/${suite}.svg`), drawChart(suite, comparisons));
}
