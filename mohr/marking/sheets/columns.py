"""What each column of a hand table holds, told from its header and from the other headers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from mohr.common.sentences import later, say
from mohr.errors import InputError, quoted, unknown
from mohr.model.sheets import without_unit

COLUMNS = (
    "result",
    "member",
    "action",
    "from",
    "to",
    "coefficient",
    "s",
    "i",
    "k",
    "stiffness",
    "product",
)
SIMPSON = ("i1", "im", "i2", "k1", "km", "k2")
# Each role: what it means, and its headers in lower case, without spaces.
_ROLES = {
    "result": (later("the result that is worked out"), "result"),
    "member": (
        later("the member"),
        "member members bar beam element portion segment part rod stab stäbe bauteil abschnitt "
        "bereich стержень стержни участок элемент barra miembro elemento tramo",
    ),
    "action": (later("the internal force"), "action schnittgrösse усилиевид esfuerzo"),
    "from": (later("where the stretch starts"), "from start von от начало desde inicio"),
    "to": (later("where the stretch ends"), "to end bis до конец hasta fin"),
    "limits": (
        later("the limits of x"),
        "limits limit range stretch interval limitsofx grenzen intervall strecke пределы границы "
        "límites limites intervalo",
    ),
    "origin": (
        later("the origin of x"),
        "origin originofx ursprung nullpunkt началокоординат началоотсчёта началоотсчета origen",
    ),
    "coefficient": (
        later("the table's coefficient"),
        "coefficient coeff coef factor faktor beiwert koeffizient tafelwert коэффициент коэфф коэф "
        "множитель coeficiente",
    ),
    "s": (later("the length"), "length l len länge laenge stablänge длина longitud largo"),
    "i": (
        later("the loads' diagram or force"),
        "force real realforce actualforce moment realmoment stabkraft kraft усилие fuerza "
        "fuerzareal momento",
    ),
    "k": (
        later("the unit load's diagram or force"),
        "virtual virtualforce unitforce unit virtualmoment derivative einheitskraft "
        "единичноеусилие fuerzavirtual",
    ),
    "area": (later("the area of one diagram"), "ω w omega ωi fläche flaeche площадь площадьэпюры"),
    "centroid": (
        later("its centroid, which is not marked"),
        "centroid xc xs x̄ schwerpunkt центртяжести centroide",
    ),
    "ordinate": (
        later("the other diagram's ordinate at the centroid"),
        "ordinate yc ys y η ηc ηs eta ȳ h hc mc m̄c y0 ордината ус ordenada",
    ),
    "stiffness": (
        later("the stiffness"),
        "stiffness ei ea ae ej ef gj git gas eiz eiy steifigkeit жёсткость жесткость rigidez",
    ),
    "modulus": (later("the modulus"), "e modulus emodul módulo"),
    "section": (
        later("the section's A or I"),
        "j iz iy inertia querschnitt i/ic i/i0 a/ac a/a0 ei/eic ei/ei0 сечение sección inercia",
    ),
    "ratio": (
        later("a ratio of stiffnesses that multiplies"),
        "ic/i i0/i ac/a a0/a eic/ei ei0/ei eac/ea 1/ei 1/ea 1/ae",
    ),
    "flexibility": (later("the length over the stiffness"), "l/ea l/ae l/ei l/a"),
    "formula": (later("the table's formula"), "formula formel формула fórmula"),
    "worked": (later("the factors, written out"), "substitution einsetzen подстановка sustitución"),
    "product": (
        later("the product"),
        "product contribution integral δ delta produkt ergebnis beitrag anteil произведение "
        "результат интеграл вклад producto resultado contribución",
    ),
    "source": (later("the kind of row"), "source note"),
    "ignore": (
        later("not used"),
        "no nr # № n° pos row shapes shape figure number remark remarks comment form figur formen "
        "bemerkung фигура фигуры примечание figura figuras forma nota",
    ),
}
_SIMPSON = later("an ordinate of Simpson's rule")
_STATE, _FINAL, _DELTA = (
    later("the forces of state {state}"),
    later("the final forces"),
    later("the products of δ{pair}"),
)
_WORDS = {word: role for role, (_, words) in _ROLES.items() for word in words.split()} | {
    name: name for name in SIMPSON
}
_PLACES = {
    "1": "left|l|links|start|a|лев(?:ая)?|л|нач|н|izq(?:uierda)?|inicio",
    "m": "mid(?:dle)?|m|c|mitte|ср(?:ед(?:няя)?)?|с|centro|medio",
    "2": "right|r|rechts|end|e|b|прав(?:ая)?|пр?|кон|к|der(?:echa)?|fin",
}
_FORCE = re.compile(r"([mnsfpukqvti])(\u0304|'|′|bar)?(\d*|[pfikjvr])(?:\(.\))?", re.IGNORECASE)
_LATIN = str.maketrans("МмРрЕеАа", "MmPpEeAa")


@dataclass
class Head:
    text: str
    name: str  # without its unit, spaces and underscores
    unit: str
    role: str = ""


def meaning(head: Head) -> str:
    kind, _, number = head.role.partition(" ")
    if number:
        return (
            say(_STATE, state=number)
            if kind == "state"
            else say(_DELTA, pair=number.replace(",", ""))
        )
    words = say(_SIMPSON if kind in SIMPSON else _FINAL if kind == "final" else _ROLES[kind][0])
    return f"{words} ({head.unit})" if head.unit else words


def head_of(text: str) -> Head:
    name, unit = without_unit(text)
    name = unicodedata.normalize("NFKC", name.replace("²", "^2").replace("\u0305", "\u0304"))
    name = re.sub(r"[\s_{}]|[.:]+$", "", name)
    role = _WORDS.get(name.casefold()) or _WORDS.get(name.translate(_LATIN).casefold(), "")
    if not text or text.startswith("Unnamed"):
        role = "ignore"
    elif re.fullmatch(r"[∂d][MNS]/[∂d]\w+", name):
        role = "k"
    return Head(text, name, unit, role)


def _force(head: Head) -> re.Match[str] | None:
    return _FORCE.fullmatch(unicodedata.normalize("NFD", head.name.translate(_LATIN)))


def score(header: Sequence[str]) -> int:
    """How much a row looks like a header."""
    heads = [head_of(text) for text in header if text]
    known = sum(bool(head.role or _force(head)) for head in heads)
    named = len(heads) >= 3 and any(head.role == "member" for head in heads)
    return known + 3 * named if named or known >= 3 else 0


def _simpson(heads: Sequence[Head]) -> None:
    found: dict[str, list[Head]] = {place: [] for place in _PLACES}
    for head in (head for head in heads if not head.role):
        for place, words in _PLACES.items():
            if re.fullmatch(
                rf"[mмik](\u0304|'|bar)?[01pрfik]?[,.(]?(?:{words})\.?\)?", head.name, re.IGNORECASE
            ):
                found[place].append(head)
    if all(len(pair) == 2 for pair in found.values()):
        for place, pair in found.items():
            pair.sort(key=lambda head: head.name[0].islower() or "\u0304" in head.name)
            pair[0].role, pair[1].role = f"i{place}", f"k{place}"


def _letters(heads: Sequence[Head]) -> None:
    """S is a force beside L and a length otherwise, and so on."""

    def roles() -> set[str]:
        return {head.role for head in heads}

    open_heads = [head for head in heads if not head.role]
    for head in open_heads:
        word = head.name.casefold()
        forces = sum(
            bool(_force(other)) and not other.role and other.name.casefold() != "i"
            for other in open_heads
        )
        forces += len(roles() & {"i", "k"})
        lone_i = sum(other.name.casefold() == "i" for other in heads) == 1 and any(
            other.name.casefold() == "k" for other in heads
        )
        if word in ("a", "area", "área"):
            head.role = "area" if "ordinate" in roles() and "area" not in roles() else "section"
        elif (
            word == "s"
            and not roles() & {"s", "flexibility"}
            and (
                head.name == "s"
                or forces > 2
                or any(other.name.casefold() == "i" for other in heads)
            )
        ):
            head.role = "s"
        elif word == "i":
            head.role = (
                "i"
                if "i" not in roles()
                and (head.name == "i" or (lone_i and forces < 2) or (not lone_i and forces == 1))
                else "section"
            )
        elif head.name == "F" and forces > 2:
            head.role = "section"


def _forces(heads: Sequence[Head]) -> None:
    found = [(head, match) for head in heads if not head.role and (match := _force(head))]
    states = [(head, "0" if match[3].lower() in ("p", "f") else match[3]) for head, match in found]
    numbered = [(head, number) for head, number in states if number.isdigit()]
    plain = [
        (head, match)
        for (head, match), (_, number) in zip(found, states, strict=True)
        if not number.isdigit()
    ]
    if any(number == "0" for _, number in numbered):
        if len(numbered) == 1 and plain:
            numbered.append((plain.pop(0)[0], "1"))
        for head, number in numbered:
            head.role = f"state {number}"
        for head, _ in plain[:1]:
            head.role = "final"
        return
    wanted = [role for role in ("i", "k") if all(head.role != role for head in heads)]
    if len(found) == len(wanted):
        found.sort(
            key=lambda pair: (
                bool(pair[1][2]),
                pair[1][3].lower() in ("k", "v", "1"),
                pair[1][1].lower() in "uk",
                pair[1][1].islower(),
            )
        )
        for (head, _), role in zip(found, wanted, strict=True):
            head.role = role


def _factors_in(head: Head, heads: Sequence[Head]) -> list[str] | None:
    """The roles of the columns whose names make up this one, as in nNL/AE."""
    names: dict[str, str] = {}
    for other in (h for h in heads if h.role and h.name):
        names[re.sub(r"\(.\)$", "", other.name.translate(_LATIN))] = other.role
    text = re.sub(r"\(x\)|[·⋅*×()∫Σ∑/]|d[xs]$", "", head.name.translate(_LATIN))
    loose = {word: role for word, role in _WORDS.items() if role in ("stiffness", "modulus")} | {
        "a": "section",
        "i": "section",
        "l": "s",
        "dx": "s",
    }
    loose |= {name.casefold(): role for name, role in names.items()}
    roles: list[str] = []
    while text:
        size = next(
            (
                n
                for n in range(len(text), 0, -1)
                if text[:n].casefold() in loose or text[:n] == "^2"
            ),
            0,
        )
        if not size or (text[:size] == "^2" and not roles):
            return None
        roles.append(
            roles[-1]
            if text[:size] == "^2"
            else names.get(text[:size]) or loose[text[:size].casefold()]
        )
        text = text[size:]
    return roles


def _products(heads: Sequence[Head]) -> None:
    for head in [head for head in heads if not head.role]:
        roles = _factors_in(head, heads) or []
        states = sorted(role[6:] for role in roles if role.startswith("state"))
        has_length = any(h.role in ("s", "flexibility") for h in heads)
        if len(states) + sum(role in ("i", "k", "area", "ordinate") for role in roles) == 2:
            whole = (
                not has_length
                or bool({"s", "area", "flexibility"} & set(roles))
                or "∫" in head.text
            )
            pair = states[::-1] if states[:1] == ["0"] else states
            head.role = "ignore" if not whole else f"product {','.join(pair)}".strip()
        elif re.fullmatch(r"E[AI]c?·?\w{1,12}|[δΔ]\w*", head.name):
            head.role = "product"
        elif re.search(r"X\d?", head.name) and any(h.role.startswith("state") for h in heads):
            head.role = "ignore"
    for role in {head.role for head in heads if head.role.startswith("product")}:
        for head in [head for head in heads if head.role == role][:-1]:
            head.role = "ignore"


def read_header(
    header: Sequence[str], named: Mapping[str, str], worded: Sequence[bool]
) -> list[Head]:
    """`named` gives the user's own roles for some headers. A column that is `worded` has no
    numbers."""
    heads = [head_of(text) for text in header]
    for head in [head for head in heads if head.role == "source"][1:]:
        head.role = "ignore"
    for text, role in named.items():
        if text not in header:
            raise unknown("column", text, [h for h in header if h])
        if role not in (*_ROLES, *SIMPSON, "final") and not re.fullmatch(
            r"state \d+|product \d+,\d+", role
        ):
            raise unknown("role", role, [*_ROLES, *SIMPSON])
        heads[header.index(text)].role = role
    for step in (_simpson, _letters, _forces, _products):
        step(heads)
    roles = [head.role for head in heads]
    for head, wordy in zip(heads, worded, strict=True):
        if not head.role and not wordy and not set(COLUMNS[3:]) <= set(roles):
            lacking = ", and stiffness is missing" * (
                set(COLUMNS[3:]) - set(roles) == {"stiffness"}
            )
            raise InputError(
                f"the column {quoted(head.text)} is not clear{lacking}; say what it holds with "
                f"--column '{head.text}=ROLE' (columns= in Python), where ROLE is one of "
                f"{', '.join(_ROLES)}"
            )
        head.role = head.role or "ignore"
        if head.role != "ignore" and roles.count(head.role) > 1:
            raise InputError(
                f"the column {head.role} stands twice; keep one, or name the other with --column "
                f"'{head.text}=ROLE'"
            )
    sets = ({"i", "k"}, {"area", "ordinate"}, set(SIMPSON), {"state 0", "state 1"}, {"worked"})
    if "member" not in roles or not any(needed <= set(roles) for needed in sets):
        raise InputError(
            f"the column {'member' if 'member' not in roles else 'i or k'} is missing from the "
            "header; add it, or name it with --column 'HEADER=ROLE'"
        )
    return heads
