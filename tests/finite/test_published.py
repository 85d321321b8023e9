"""Known answers from published implementations, and the examples that reproduce some."""

import json
import runpy
from pathlib import Path

import flint
import pytest

import quadext as qx

ROOT = Path(__file__).parents[2]
DATA = ROOT.parent / "shared" / "data" / "towers.json"

NAMES = {
    **{f"{c} Fp{k}": f"{c.lower()}-fp{k}" for c in ("BLS12-381", "BN254") for k in (2, 6, 12)},
    "Mersenne31 CM31": "cm31",
    "Mersenne31 QM31": "qm31",
    "Goldilocks quadratic (plonky2, Plonky3)": "goldilocks2",
    "BabyBear quartic (Plonky3)": "babybear4",
    "KoalaBear quartic (Plonky3)": "koalabear4",
    **{f"Binius tower GF(2^{k})": f"binius{k}" for k in (8, 16, 64)},
    "AES GF(2^8)": "aes",
    "Canright GF(((2^2)^2)^2)": "canright",
}
UNNAMED = [
    "Goldilocks quadratic (Winterfell)",
    "BabyBear quartic (RISC Zero)",
    "Binius tower GF(2^4)",
    "SIKEp434 Fp2",
]


@pytest.fixture(scope="module")
def towers():
    if not DATA.exists():
        pytest.skip("the published vectors are not beside the repo")
    return {tower["name"]: tower for tower in json.loads(DATA.read_text())}


def matrix(F, rows):
    return qx.Matrix([list(map(F.from_coordinates, row)) for row in rows], F)


@pytest.mark.parametrize("title", [*NAMES, *UNNAMED])
def test_published_vectors(title, towers):
    tower = towers[title]
    F = qx.Tower(qx.GF(tower["p"]), tower["tower"])
    if title in NAMES:
        assert qx.named_field(NAMES[title]) == F
    assert tower["vectors"]
    for vector in tower["vectors"]:
        operation, arguments, result = vector["op"], vector["args"], vector["result"]
        if operation.startswith("mat"):
            X, *others = (matrix(F, rows) for rows in arguments)
            name = "inv" if operation == "matinv" else "matmul"
            for method in X.methods(name):
                assert getattr(X, name)(*others, method=method) == matrix(F, result)
            continue
        a, expected = F.from_coordinates(arguments[0]), F.from_coordinates(result)
        if operation == "sqrt":
            assert a.is_square() and a.sqrt() in (expected, -expected)
        elif operation == "mul":
            assert (a * F.from_coordinates(arguments[1])).integers() == result
        else:
            work = {"inv": a.inverse, "pow": a.__pow__, "frobenius": a.frobenius}[operation]
            assert work(*arguments[1:]).integers() == result


def test_every_published_tower_is_tried(towers):
    assert set(towers) == {*NAMES, *UNNAMED}


def test_named_fields_stand_on_primes_and_have_their_degrees():
    fields = {name: qx.named_field(name) for name in qx.named_fields()}
    assert all(flint.fmpz(p).is_prime() for p in {F.characteristic for F in fields.values()})
    assert [fields[f"binius{k}"].order for k in (8, 32, 128)] == [2**8, 2**32, 2**128]
    assert fields["binius128"].base == fields["binius64"]
    assert fields["bls12-381-fp12"].base.base == qx.named_field(" BLS12_381_Fp2")
    with pytest.raises(qx.ArgumentError, match="Did you mean 'qm31'"):
        qx.named_field("qm-32")


def test_the_named_primes():
    """As their specifications write them."""
    primes = {
        "Mersenne-31": 0x7FFFFFFF,
        "BabyBear": 0x78000001,
        "koala_bear": 0x7F000001,
        "Goldilocks": 0xFFFFFFFF00000001,
        "bn254-fq": 0x30644E72E131A029B85045B68181585D97816A916871CA8D3C208C16D87CFD47,
        "bn254-fr": 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001,
        "BLS12-381 scalar": 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001,
    }
    assert {name: qx.named_field(name).order for name in primes} == primes
    for prime, tower in (
        ("m31", "qm31"),
        ("babybear", "babybear4"),
        ("bls12-381-fp", "bls12-381-fp6"),
    ):
        assert qx.named_field(prime) is qx.named_field(tower).ground


def example_output(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    return capsys.readouterr().out


def test_the_sbox_example_gives_the_sbox(capsys):
    table = bytes.fromhex(" ".join(example_output("aes_sbox", capsys).splitlines()[-16:]))
    assert sorted(table) == list(range(256))
    assert (table[0], table[1], table[0x53], table[0xFF]) == (0x63, 0x7C, 0xED, 0x16)


def test_the_mds_example_tells_both_verdicts(capsys):
    output = example_output("mds_check", capsys)
    assert "AES MixColumns: MDS" in output and "(2, 1, 1, 1): not MDS" in output
    assert "0e 0b 0d 09" in output
