// Exact arithmetic in Z/n and GF(p^k). An element is an integer from 0 to q - 1: a Number where no
// sum of products can pass 2^53, else a BigInt. The operators used here mean the same for both.

const LARGEST_TABLE = 256;

// The integers mod n. `number` is Number or BigInt, whichever holds the elements.
class Residues {
  constructor(number, characteristic) {
    Object.assign(this, { number, p: number(characteristic), zero: number(0), one: number(1) });
  }

  plus(a, b) {
    return (a + b) % this.p;
  }

  negative(a) {
    return (this.p - a) % this.p;
  }

  times(a, b) {
    return (a * b) % this.p;
  }

  // Returns a^e, where `bits` is the string of e's binary digits.
  power(a, bits) {
    let result = this.one;
    for (const bit of bits) {
      result = this.times(result, result);
      if (bit === "1") result = this.times(result, a);
    }
    return result;
  }

  // Returns constant + Σ weights[i] · vector[entries[i]].
  sum({ entries, weights, constant }, vector) {
    let total = constant;
    for (let i = 0; i < entries.length; i++) total += weights[i] * vector[entries[i]];
    return total % this.p;
  }

  // The coordinates over Z/p, lowest first.
  digits(a) {
    return [a];
  }
}

// GF(p^k). An element's digits in base p are its coefficients; `modulus` lists the highest first.
class Extension extends Residues {
  constructor(number, characteristic, modulus) {
    super(number, characteristic);
    // x^k, written in the lower powers.
    this.overflow = modulus.slice(1).reverse().map((c) => super.negative(number(c)));
  }

  digits(a) {
    return this.overflow.map(() => {
      const digit = a % this.p;
      a = (a - digit) / this.p;
      return digit;
    });
  }

  element(digits) {
    return digits.reduceRight((total, digit) => total * this.p + (digit % this.p), this.zero);
  }

  plus(a, b) {
    const others = this.digits(b);
    return this.element(this.digits(a).map((digit, i) => digit + others[i]));
  }

  negative(a) {
    return this.element(this.digits(a).map((digit) => this.p - digit));
  }

  times(a, b) {
    const [factor, { p, overflow, zero }] = [this.digits(a), this];
    let product = factor.map(() => zero);
    for (const digit of this.digits(b).reverse()) {
      const [before, top] = [product, product.at(-1)];
      product = factor.map((c, i) => ((before[i - 1] ?? zero) + top * overflow[i] + digit * c) % p);
    }
    return this.element(product);
  }

  sum({ entries, weights, constant }, vector) {
    return entries.reduce((total, at, i) => this.plus(total, this.times(weights[i], vector[at])), constant);
  }
}

// GF(2^k), by operations on bits.
class BinaryExtension extends Extension {
  constructor(number, characteristic, modulus) {
    super(number, characteristic, modulus);
    this.order = this.one << number(this.overflow.length);
    this.modulus = this.order + this.element(this.overflow);
  }

  plus(a, b) {
    return a ^ b;
  }

  times(a, b) {
    let product = this.zero;
    for (; b; b >>= this.one) {
      if (b & this.one) product ^= a;
      if ((a <<= this.one) >= this.order) a ^= this.modulus;
    }
    return product;
  }
}

// Returns the arithmetic for the data of `law.py`. A small field looks its results up in tables.
function scalarsOf({ base, characteristic, modulus, width }) {
  const number = BigInt(base) ** 2n * BigInt(width + 2) < 2n ** 53n ? Number : BigInt;
  if (!modulus) return new Residues(number, characteristic);
  const field = new (characteristic === "2" ? BinaryExtension : Extension)(number, characteristic, modulus);
  const q = Number(base);
  for (const name of q <= LARGEST_TABLE ? ["plus", "times"] : []) {
    const table = Uint8Array.from({ length: q * q }, (_, i) => field[name](Math.floor(i / q), i % q));
    field[name] = (a, b) => table[a * q + b];
  }
  return field;
}
