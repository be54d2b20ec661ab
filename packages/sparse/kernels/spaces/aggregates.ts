// Spreads roots along links, one layer of pieces at a time.
import { dimension, squaredDistance, writeCentre } from './frames';
import { blank, filled, giveCount, giveIntegers, Integers, Numbers, within } from './list';

/** Distances within this ratio tie, so that round-off does not choose between roots. */
const TIE = 1e-9;

/** Orders candidate roots: by squared distance, then by number. */
export function isNearer(distance: f64, root: i32, bestDistance: f64, bestRoot: i32): bool {
  if (distance < bestDistance * (1 - TIE)) return true;
  return distance <= bestDistance * (1 + TIE) && root < bestRoot;
}

/** The two ends of each link that has an end without a root. */
function openEnds(count: i32, pieces: Integers, others: Integers, pieceToRoot: Integers): Integers {
  const ends = blank<i32>(2 * count);
  const pieceCount = pieceToRoot.length;
  pieces.need(count);
  others.need(count);
  let length = 0;
  for (let link = 0; link < count; link++) {
    const near = within(unchecked(pieces[link]), pieceCount);
    const far = within(unchecked(others[link]), pieceCount);
    if (unchecked(pieceToRoot[near] | pieceToRoot[far]) >= 0) continue;
    ends[length++] = near;
    ends[length++] = far;
  }
  ends.length = length;
  return ends;
}

/** By piece, but only those of the given pieces are written. */
function centresOf(pieces: Integers, pieceCount: i32): Numbers {
  const centres = blank<f64>(pieceCount * dimension);
  const isKnown = filled<u8>(pieceCount, 0);
  for (let k = 0; k < pieces.length; k++) {
    const piece = pieces[k];
    if (isKnown[piece]) continue;
    isKnown[piece] = 1;
    writeCentre(piece, centres, piece);
  }
  return centres;
}

/**
 * Gives each piece that is linked to aggregated ones the nearest of their roots, and keeps in `ends`
 * the links that had no root at either end. False if no piece got a root.
 */
function sweep(
  ends: Integers,
  pieceToRoot: Integers,
  centres: Numbers,
  pieceToOffer: Integers,
  takers: Integers,
): bool {
  let waiting = 0;
  let takerCount = 0;
  for (let at = 0; at < ends.length; at += 2) {
    const near = ends[at];
    const far = ends[at + 1];
    const root = max(pieceToRoot[near], pieceToRoot[far]);
    const piece = pieceToRoot[near] < 0 ? near : far;
    const best = pieceToOffer[piece];
    if (root < 0) {
      ends[waiting++] = near;
      ends[waiting++] = far;
    } else if (pieceToRoot[piece] >= 0) continue;
    else if (best < 0) {
      takers[takerCount++] = piece;
      pieceToOffer[piece] = root;
    } else if (best !== root) {
      const distance = squaredDistance(centres, piece, centres, root);
      if (isNearer(distance, root, squaredDistance(centres, piece, centres, best), best))
        pieceToOffer[piece] = root;
    }
  }
  ends.length = waiting;
  for (let k = 0; k < takerCount; k++) pieceToRoot[takers[k]] = pieceToOffer[takers[k]];
  return takerCount > 0;
}

/**
 * Roots are the pieces whose fraction is at least `threshold`. Gives each piece's root, or -1 if no
 * links lead to one, and then the count of layers. It needs the frames.
 */
export function growAggregates(
  pieceToFraction: Numbers,
  threshold: f64,
  linkCount: i32,
  pieces: Integers,
  neighbours: Integers,
): void {
  const pieceCount = pieceToFraction.length;
  const pieceToRoot = blank<i32>(pieceCount);
  for (let piece = 0; piece < pieceCount; piece++)
    unchecked((pieceToRoot[piece] = pieceToFraction[piece] >= threshold ? piece : -1));
  const ends = openEnds(linkCount, pieces, neighbours, pieceToRoot);
  const centres = centresOf(ends, pieceCount);
  const pieceToOffer = filled<i32>(pieceCount, -1);
  const takers = blank<i32>(pieceCount);
  let layers = 0;
  while (sweep(ends, pieceToRoot, centres, pieceToOffer, takers)) layers++;
  giveIntegers(pieceToRoot);
  giveCount(layers);
}
