"""Program text around a matrix: what is known to leave it as it is."""

import re

from .statements import Line, masked

ASSIGNMENT = re.compile(
    r"\s*+([\w\\{}$.^']++)(?:: (?:np\.|NDArray|list\[)[^=]*+)?\s*+(?::=|=|<-)(?!=)"
    r"|\s*+(generator|parity[ -]check) matrix:[\s,;]*$",
    re.I,
)
OPERATOR = r"(?:[-+*/@]|\\(?:cdot|o?times|oplus|circ)\b)"
_TYPE = r"(?:\w+\.)?(?:u?int|float|bool|u?byte|double|object)\w*|'\w+'|\"\w+\"|GF\(2\)"
_OPTION = rf"(?:dtype|order|copy) ?= ?[\w.'\"]+|shape=\(.{{3,20}}\)|{_TYPE}"
_CONSTRUCTOR = re.compile(
    r"(.*)\.(?:astype\([\w.'\"]+\)|copy\(\))|(?:\w+\.)?mod\((.*), ?2 ?\)|gf\((.*), ?1\)"
    r"|(?:\w+\.)*(?:(?:as|bit)?array|mat|(?:Immutable|Bit)?Matrix|\w*tensor|list|DataFrame|GF2?"
    r"|logical|bool\w*|sparse|full|single|double|(?:u?int|float)\d*|c[sorc]{2}_\w+|LinearCode"
    rf"|from_(?:generator|parity_check)|\w+MatCode)\((.*?)(?:,\s*+(?:{_OPTION})){{0,3}}[\s,]*+\)",
    re.I | re.S,
)
_KEYWORD = (
    r"(?:for|if|else|elif|while|case|otherwise|del|do|then|try|catch|with|let|local|global"
    r"|const|var|from|import)\b"
)
_SENTENCE = rf"(?!{_KEYWORD})[^\W\d]+:? +[^\W\d]"
_TARGETS = r"(?s).*(?:(?<![=<>!~])=(?!=)|<-|<<=|>>=)|(?:del|from) .*|for .*? in "
_READERS = (
    r"(?i)print|disp|show|plot|spy|save|write|dump|assert|check|test|verif|main|analy|simul|evalu"
    r"|report|code|\bsize|len|rank|sum|rref|null|kernel|_form|weight|dist|syndrome|tolist|dot"
    r"|^(?:m(?:in|ax)|a(?:ll|ny)|range|enumerate|zip|str|repr|type|transpose)$"
)
# These could change any variable, or finish an expression that the matrix began.
_UNSAFE = (
    r"(?:load|run|eval|exec|assignin|globals)\(|(?:load|run) \S+\.m|from \S+ import \*"
    rf"|\^|\.[\w']|'\W*$|{OPERATOR} ?[\w{{}}]+\W*$|[A-FI-Z]$"
)


def unwrapped(value: str) -> str:
    """Take off the constructors that leave a matrix as it is."""
    value = value.strip().rstrip(";,. \t\r")
    for _ in range(5):
        if call := _CONSTRUCTOR.fullmatch(value):
            value = "".join(call.groups("")).strip()
    return value


def _any_of(names: set[str]) -> str:
    return rf"(?<!\w)(?:{'|'.join(map(re.escape, names))})(?!\w)"


def _only_reads(statement: str, it: str, shared: bool) -> bool:
    """Allow `it` in a sentence, right of an assignment, or in a call that is known to read."""
    outline = masked(statement)
    annotated = re.match(rf"{it}: \S+ ?= ?[^\d ]", outline)  # G: Matrix = ... is no sentence
    if not re.search(it, statement) or (re.match(_SENTENCE, outline) and not annotated):
        return True
    if re.search(rf"{it}(?:\+\+|\.pop| ?:=)|(?:\+\+|out ?= ?|(?:shuffle|put)\(){it}", statement):
        return False
    if targets := re.match(_TARGETS, outline):  # an index is only read, but [G, H] is set
        return not re.search(it, (statement if outline[0] in "[(" else outline)[: targets.end()])
    calls = re.findall(r"([\w!]+)\(", outline)
    return all(re.search(_READERS, call) for call in calls if shared or call[-1] == "!")


def first_change(later: list[Line], name: str, outputs: set[str], *, shared: bool) -> Line | None:
    """Find the first statement that could change the matrix `name`, or set one of `outputs`.

    Where arrays are `shared`, as in Python, a view or a function can change the matrix too.
    """
    names, views = {name} | outputs, set[str]()
    for number, statement in later:
        label = ASSIGNMENT.match(statement)
        views.discard(label[1] if label else "")
        it = _any_of((names | views) - {""})
        view = rf"(?:\S*asarray\()?{it}(?:\[.*\]|\.(?:T|view|reshape|ravel|transpose)(?:\(.*\))?)*"
        if shared and (
            bound := re.match(rf"(?:for )?([\w =,]+)(?:=| in) *{view}\)?(:|;?$)", statement)
        ):
            views |= set(re.findall(r"\w+", bound[1]))
        if label and label[1] in names and unwrapped(statement[label.end() :]) == name:
            continue  # as in G = np.array(G)
        if statement not in names and re.match(_UNSAFE, statement):
            return number, statement
        if not _only_reads(statement, it, shared):
            return number, statement
    return None
