// One step of the system, from the data of `law.py`. A vector here is a whole history, no phase.

// Thrown where the page cannot go on: out of time, out of room, or past the successors it holds.
class OutOfReach extends Error {}

// A system that is given by matrices, by rules or by a table.
class Law {
  constructor(data) {
    const scalars = scalarsOf(data);
    const elements = (list) => list?.map((entry) => scalars.number(entry));
    Object.assign(this, { data, scalars, elements });
    this.maps = data.maps.map((map) => {
      if (map.table) return this.lookup(map.table);
      return map.sums ? this.affine(map.sums) : this.program(map);
    });
    this.shift = elements(data.formation)?.map((entry) => scalars.negative(entry));
  }

  step(vector, mode) {
    const newest = this.maps[mode](vector);
    return newest.length < vector.length ? newest.concat(vector.slice(0, -newest.length)) : newest;
  }

  // Returns whether the vector lies in S.
  agrees(vector) {
    const x = this.shift?.map((entry, c) => this.scalars.plus(entry, vector[c])) ?? vector;
    return this.data.leaders?.every((leader, c) => x[c] === x[leader]) ?? false;
  }

  // Returns the function for an affine map. A row gives its columns as gaps from one to the next.
  affine(rows) {
    const sums = rows.map(([gaps, weights, constant]) => {
      let entry = 0;
      const entries = gaps.map((gap) => (entry += gap));
      return { entries, weights: this.elements(weights), constant: this.scalars.number(constant) };
    });
    return (vector) => sums.map((sum) => this.scalars.sum(sum, vector));
  }

  // Returns the function for a table of successors. A vector holds the digits of its index in it.
  lookup(table) {
    const base = Number(this.data.base);
    return (vector) => {
      const next = table[vector.reduce((index, entry) => index * base + Number(entry), 0)];
      const digit = (place) => Math.floor(next / base ** (vector.length - 1 - place)) % base;
      return this.elements(vector.map((_, place) => digit(place)));
    };
  }

  // Returns the function for a list of operations. Their operands number the values: first the
  // variables, then the result of each operation.
  program({ operations, outputs }) {
    const { scalars } = this;
    const compilers = {
      constant: (text) => {
        const element = scalars.number(text);
        return () => element;
      },
      power: (a, exponent) => {
        const bits = BigInt(exponent).toString(2);
        return (values) => scalars.power(values[a], bits);
      },
      negative: (a) => (values) => scalars.negative(values[a]),
      plus: (a, b) => (values) => scalars.plus(values[a], values[b]),
      times: (a, b) => (values) => scalars.times(values[a], values[b]),
      min: (a, b) => (values) => (values[a] < values[b] ? values[a] : values[b]),
      max: (a, b) => (values) => (values[a] > values[b] ? values[a] : values[b]),
    };
    const compiled = operations.map(([kind, first, second]) => compilers[kind](first, second));
    return (vector) => {
      const values = vector.slice();
      for (const operation of compiled) values.push(operation(values));
      return outputs.map((value) => values[value]);
    };
  }
}

// A function, or a table too long for the page: only the successors of the drawn states are known.
class TableLaw {
  constructor(data) {
    this.data = data;
    this.positions = new Map(data.held.states.map((state, position) => [state, position]));
  }

  elements(list) {
    return list.map(String);
  }

  step(vector) {
    const { states, next } = this.data.held;
    const successor = states[next[this.positions.get(vector.join(","))]];
    if (successor === undefined) throw new OutOfReach();
    return successor.split(",");
  }

  agrees(vector) {
    return this.data.held.inSync[this.positions.get(vector.join(","))] === 1;
  }
}

const lawOf = (data) => (data.maps ? new Law(data) : new TableLaw(data));
