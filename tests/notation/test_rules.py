import pickle
import random
from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gfgraph
from gfgraph import InputError, LimitError
from gfgraph.core.numbers.field import make_field, make_ring
from gfgraph.models.stepping.programs import evaluate
from gfgraph.notation.rules import (
    affine_form,
    expand_polynomials,
    parse_expressions,
    parse_rules,
    set_values,
)
from tests.oracle import scalars as arithmetic_of
from tests.rule_cases import random_rules

GF2, GF4, GF7 = make_field(2), make_field(4), make_field(7)


@given(st.integers(0, 10**6))
def test_a_program_means_what_its_text_says(seed):
    rules = random_rules(seed)
    program = parse_rules(rules.lines, rules.scalars)
    for state in random.Random(seed).choices(rules.states(), k=20):
        assert evaluate(program, state) == rules.step(state)
    assert parse_rules(program.rules, rules.scalars) == program
    assert pickle.loads(pickle.dumps(program)) == program


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", 5),
        ("1 - x - x", 2),
        ("2 + x*x**2", 1),
        ("x - -x", 6),
        ("x^(2^3 - 1) + x^{2}", 5),
        ("MAX(x(t), 12) − 2·x( t )", 6),
        ("~x * 2", 6),
        ("0^0", 1),
        ("-x² + (x + 1)¹²", 6),
        ("0x1F*x^0x2", 6),
        ("(2*x + 4) % 7 * 2 mod 7;", 6),
        ("x % (2³ − 1) + x % 0x7", 6),
        ("x^" + "6" * 999, 1),
    ],
)
def test_precedence_and_spellings(text, value):
    assert evaluate(parse_rules(f"x(t + 1) = {text}  # at x = 3", GF7), [3]) == (value,)


def test_a_variable_may_be_named_like_a_function_or_start_with_a_digit():
    program = parse_rules("MAX = max(MAX(t), t)\nt' = max(t)\n4EBP1 = 4EBP1 + 1", GF7)
    assert evaluate(program, [1, 2, 3]) == (2, 2, 4)


@pytest.mark.parametrize("count", range(1, 7))
def test_counting_functions(count):
    names = [f"x{i}" for i in range(count)]
    listed = ", ".join(names)
    texts = [f"{f}({listed}, {k})" for f in ("sumgt", "sumlt", "sumis") for k in range(8)]
    texts += [f"{f}({listed})" for f in ("maj", "all", "any")]
    program = parse_expressions(texts, texts, names, GF2)
    for number in range(2**count):
        ones = number.bit_count()
        expected = [*(ones > k for k in range(8)), *(ones < k for k in range(8))]
        expected += [ones == k for k in range(8)]
        expected += [2 * ones > count, ones == count, ones > 0]
        assert list(evaluate(program, [number >> i & 1 for i in range(count)])) == expected


@pytest.mark.parametrize(
    ("scalars", "text", "message"),
    [
        (GF7, "x = x\n\ny = x + z", "line 3, column 9: 'z' has no rule"),
        (GF7, "x = 2x", r"column 5: '2x' has no rule; write \* between"),
        (GF7, "x = x(x + 1)", r"column 5: there is no function 'x'; write \*"),
        (GF7, "x = (x + (1)", "column 5: this bracket is never closed"),
        (GF7, "x = x)", "column 6: this bracket closes nothing"),
        (GF7, "x = x +", "column 8: expected a name"),
        (GF7, "x = x; y = z", "line 1, column 12: 'z' has no rule"),
        (GF7, "x = x % 5", "column 9: .* by '5' and the rules are over GF"),
        (GF7, "x = x % 2^3 - 1", "by '2\\^3'"),
        (GF4, "x = x % 4", "choose n with --ring"),
        (GF4, "x = 0x4*x", "too many bits"),
        (GF7, "x = x ⊕ 1", "needs a field GF"),
        (GF7, "x = x²^2", "a power of a power"),
        (GF2, "x = x ⊕ x & 1", "languages differ"),
        (GF7, "x = x / 2", "column 7: expected .* not '/'"),
        (GF7, "x = 0.5*x", "column 5: '0.5' is not an integer"),
        (GF7, "x = x^-1", "column 7: an exponent must be a whole number"),
        (GF7, "x = x^2^3", "column 8: a power of a power"),
        (GF7, "x = ~x^2", "two ways"),
        (GF7, "x = x & 1", r"column 7: & has a meaning only over GF\(2\)"),
        (GF7, "x = (x, 1)", "column 7: expected"),
        (GF7, "x = alpha", "'alpha' has no rule"),
        (GF7, "x = __import__('os')", "no function '__import__'"),
        (GF7, "x(t) = x", "line 1, column 2: a rule is written"),
        (GF7, "x = x(t-1)", "time lags"),
        (GF7, "x = x\nx = 1", "line 2, column 1: 'x' already has a rule, on line 1"),
        (GF7, "# nothing", "no rules"),
        (GF7, [1], "must be text or a list"),
        (GF4, "alpha = alpha", "root of the modulus"),
        (GF2, "x = x + x & 1", "column 11: languages differ"),
        (GF2, "x = x ^ x", r"exclusive or is \+"),
        (GF2, "x = sumgt(x, x)", "then a number"),
        (GF7, "x* = x", r"marks a Boolean model, which is over GF\(2\)"),
    ],
)
def test_an_error_names_its_cause_and_place(scalars, text, message):
    with pytest.raises(InputError, match=message):
        parse_rules(text, scalars)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = " + "(" * 1001 + "x" + ")" * 1001, "column 1005: brackets nest at most 1,000"),
        ("x = " + "x+" * 500_000 + "x", "limit is 1,000,000"),
        ("x = " + "9" * 1001, "1,000 digits"),
        ("x = x^" + "9" * 1001, "1,000 digits"),
        ("x = x^(9^999999999)", "1,000 digits"),
        ("x = maj(" + "x, " * 5000 + "x)", "500,000 operations"),
        ("\n".join(f"x{i} = 0" for i in range(5001)), "limit is 5,000"),
    ],
    ids=lambda value: value[:12],
)
def test_limits(text, message):
    with pytest.raises(LimitError, match=message):
        parse_rules(text, GF2)


def test_what_is_within_the_limits_needs_no_deep_stack():
    text = "x = " + "!" * 5001 + "(x & " * 1000 + "x" + ")" * 1000
    program = parse_rules(text, GF2)
    assert (evaluate(program, [1]), affine_form(program)) == ((0,), None)


@settings(max_examples=300)
@given(st.integers(0, 10**6))
def test_multiplying_out_keeps_the_values(seed):
    rules = random_rules(seed, depth=2)
    gf, state = arithmetic_of(rules.scalars), random.Random(seed).choice(rules.states())
    if any(power in line for line in rules.lines for power in ("^45", "^100")):
        return
    try:
        polynomials = list(expand_polynomials(parse_rules(rules.lines, rules.scalars)))
    except InputError:
        assert any("min" in line or "max" in line for line in rules.lines)
        return
    for terms, value in zip(polynomials, rules.step(state), strict=True):
        products = [
            reduce(gf.mul, [state[v] for v, exponent in monomial for _ in range(exponent)], c)
            for monomial, c in terms.items()
        ]
        assert reduce(gf.add, products, 0) == value


@pytest.mark.parametrize(
    ("scalars", "text", "form"),
    [
        (GF2, "x = x*x", None),
        (GF2, "x = !x | 0", ([{0: 1}], [1])),
        (GF7, "x = (x + 1)^7 - x^7 + max(2, 10)*x", ([{0: 3}], [1])),
        (GF7, "x = max(x, 1)", None),
        (GF7, "x = (x + 1)^(7^50 - 1)", None),
        (GF4, "x = 2*x*x + alpha*x + alpha^2", ([{0: 2}], [3])),
        (make_field(2**16), "x = alpha^(65535^200 + 1) * x", ([{0: 2}], [0])),
        (make_ring(4), "x = (2*x + 1)^2", ([{}], [1])),
    ],
)
def test_which_rules_are_linear(scalars, text, form):
    assert affine_form(parse_rules(text, scalars)) == form


def test_rules_that_count_the_same_bits_share_their_operations():
    genes = [f"g{i}" for i in range(30)]
    rules = [f"{g} = maj({', '.join(genes[i:] + genes[:i])})" for i, g in enumerate(genes)]
    program = parse_rules(rules, GF2)
    assert len(set(program.outputs)) == 1
    assert evaluate(program, [1] * 16 + [0] * 14) == (1,) * 30
    assert evaluate(program, [1, 0] * 15) == (0,) * 30


def test_the_aes_s_box_in_hexadecimal():
    rule = (
        "x = 0x05*x^254 ⊕ 0x09*x^253 ⊕ 0xf9*x^251 ⊕ 0x25*x^247 ⊕ 0xF4*x^239 ⊕ x^223 ⊕ 0xb5*x^191 "
        "⊕ 0x8f*x^127 ⊕ 0x63"
    )
    network = gfgraph.Network(rules=rule, field=256, modulus="x^8+x^4+x^3+x+1")
    assert gfgraph.analyze(network).cycles == {2: 1, 27: 1, 59: 1, 81: 1, 87: 1}
    with pytest.warns(gfgraph.ReadingWarning, match="in hexadecimal 0x63"):
        gfgraph.Network(rules="x = x^254 + 99", field=256)


@pytest.mark.parametrize("order", [2, 7, 8, 9])
def test_a_parameter_is_replaced_by_its_element(order):
    field = make_field(order)
    program = parse_rules("x = c²*x - c(t); cc = cc*x", field, parameters=["c"])
    for c in range(order):
        fixed = parse_rules(set_values(program, {"c": c}), field)
        held = parse_rules(set_values(program, {"c": c, "cc": c}), field)
        assert not fixed.notes
        for x in range(order):
            assert evaluate(fixed, [x, 1]) == evaluate(program, [x, 1, c])
            assert evaluate(held, [x, 1])[1] == c


def test_a_gene_is_held_whatever_its_name():
    program = parse_rules("IL-2* = IL and not Ca2+\nIL* = IL-2", GF2, parameters=["Ca2+"])
    assert set_values(program, {"IL": 1, "Ca2+": 0}) == ("IL-2 = IL and not 0", "IL = 1")


def test_the_variables_that_each_rule_mentions():
    program = parse_rules(["x = z^2 + x*z", "y = 3", "z = y"], GF7)
    assert program.mentioned_variables() == [[0, 2], [], [1]]
