import type { Draft } from './product.ts';

const rows = [
  ['Stovetop kettle', 'kitchen', 42, 'Two litres of enamelled steel, with a whistle.'],
  ['Bread knife', 'kitchen', 28.5, 'A serrated blade of 23 cm on a beech handle.'],
  ['Cast-iron pan', 'kitchen', 35, 'Seasoned with linseed oil, and safe in the oven.'],
  ['Crêpe spreader', 'kitchen', 4.2, 'Turns a ladle of batter into a thin, even round.'],
  ['Pepper mill', 'kitchen', 19.9, 'Ceramic burrs, from fine dust to cracked.'],
  ['Watering can', 'garden', 24, 'Nine litres of galvanised steel, with a brass rose.'],
  ['Hand trowel', 'garden', 12.5, 'Forged in one piece, with a depth scale.'],
  ['Pruning shears', 'garden', 31, 'Bypass blades for stems of up to 20 mm.'],
  ['Jute twine', 'garden', 3.8, 'A hundred metres that rot down with the plants.'],
  ['Block plane', 'workshop', 64, 'A low angle for end grain and chamfers.'],
  ['Folding rule', 'workshop', 8.9, 'Two metres of birch with brass joints.'],
  ['Claw hammer', 'workshop', 22, 'A 450 g head on a hickory shaft.'],
  ['Sharpening stone', 'workshop', 38, '1,000 grit on one side and 6,000 on the other.'],
] as const;

export const samples: Draft[] = rows.map(([name, category, price, description]) => ({
  name,
  category,
  price,
  description,
}));
