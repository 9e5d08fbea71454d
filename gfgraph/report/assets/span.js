// The span of some vectors over Z/n, for any n. It is kept as a triangular basis of the lattice
// that they span together with n times each unit vector, so no step divides mod n.

class Span {
  constructor(residues) {
    this.residues = residues;
    this.rows = [];
  }

  holds(vector) {
    return !this.reduce(vector, false);
  }

  // Returns whether the span grew.
  add(vector) {
    return this.reduce(vector, true);
  }

  // Returns whether the vector lies outside the span. If `insert` is true, it is then added.
  reduce(vector, insert) {
    const { p: n, zero } = this.residues;
    let [rest, isNew] = [vector.slice(), false];
    for (let i = 0; i < rest.length; i++) {
      if (rest[i] === zero) continue;
      let row = this.rows[i] ?? rest.map((_, j) => (j === i ? n : zero));
      if (rest[i] % row[i] !== zero) {
        if (!insert) return true;
        [row, rest] = this.gcdRows(row, rest, i);
        [this.rows[i], isNew] = [row, true];
        continue;
      }
      const factor = n - rest[i] / row[i];
      for (let j = i; j < rest.length; j++) rest[j] = (rest[j] + factor * row[j]) % n;
    }
    return isNew;
  }

  // Returns two rows with the same span: one with the gcd at place i, and one with 0 there.
  gcdRows(row, other, i) {
    const { p: n, zero, one } = this.residues;
    let [kept, next] = [[row[i], one, zero], [other[i], zero, one]];
    while (next[0] !== zero) {
      const quotient = (kept[0] - (kept[0] % next[0])) / next[0];
      [kept, next] = [next, kept.map((entry, k) => entry - quotient * next[k])];
    }
    return [kept, next].map(([, s, t]) => row.map((entry, j) => (((s * entry + t * other[j]) % n) + n) % n));
  }
}
