"""The words that columns are called by. They are evidence, which the values below them can overrule."""

from __future__ import annotations

import re
from functools import lru_cache

from footfall.formats.names import words

TIME = (
    r"time\w*|timestamps?|stamp|datetime|ts|t|millis\w*|micros\w*|ms|us|secs?|seconds?|elapsed|epoch|zeit\w*|"
    r"uhrzeit|temps|tiempo|tempo|czas|clock|waktu|时间戳?|時間|시간"
)
DATE = r"date|datum|fecha|day"
LABEL = r"activity|activit\w+|aktivit\w+|labels?|class|task|annotation"
MOTION = (
    ("acc", r"acc(?!u[rm])\w*|ac?[xyz]|acel\w*"),
    ("gyro", r"gyr\w*|giro\w*|angular\w*|gy?[xyz]"),
    ("mag", r"mag\w*|m[xyz]"),
    ("baro", r"baro\w*|air|atmos\w*|hpa"),
)
PRESSURE = r"p|pres\w*|fsrs?|forces?|f|fz|load\w*|druck|kraft|fuerza|forza|kpa|plantar|piezo|压力|圧力|압력"
CHANNEL = (
    r"sensors?|sensore|sens|sensel|capteur|s|ch|chann?el|[kc]anal|point|adc|a|analog|cell|raw|val|values?|matrix|taxel"
)
PLACE = (
    r"heel\w*|toes?|bigtoe|hallux|met|meta[ml]?|metat\w*|mt[hkp]?|m|fore|forefoot|mid|middle|midfoot|arch|front|back|"
    r"rear\w*|hind\w*|ball|medial|lateral|calc|calcan\w*|tal[oó]n|tallone|ferse|ballen|zehen?|punta|orteil"
)
TOTAL = r"total|tot|sum|tf|v?grf|mean|avg|average|max|min|peak"
DERIVED = r"contact|volt\w*|weight|resist\w*|ohms?|percent|pct|norm\w*|filt\w*|smooth\w*|switch|on|pressed|active"
FOOT = r"side|foot|sole"
ELSEWHERE = r"thigh|shank|shin|calf|knee|hip|pelvis|waist|trunk|chest|shoulder|elbow|wrist|arm|head|neck|nose"
QUANTITY = (
    r"diff|delta|deriv\w*|ang|angles?|roll|pitch|yaw|heading|quat\w*|q[wxyz]|euler|cop[xy]?|velocity|speed|batt?|"
    r"batter\w*|vbat\w*|temp|temperat\w*|humid\w*|rssi|emg|ecg|cadence|stride|stance|swing|duration|distance|altitude|"
    r"latitude|longitude|threshold|baseline|moment|torque|motor|pwm|std|variance|ratio|symmetry|asymmetry"
)
# These describe a record, but a row of sensors may be called by them too.
RECORD = r"events?|steps?|seq\w*|counter|index|idx|unnamed|packet|flags?|status|state|phase|crc|checksum|msg|area"
NOT_PRESSURE = r"cent(er|re).of|[\[(](mm|cm|m|deg|°|°c)[\])]"  # anywhere in a name
RESISTANCE = r"ohm|ω|resistance|(?<![a-z])res(?![a-z])"  # anywhere in a name, in lower case
BOOKKEEPING = r"frame|count|cent(er|re)|id|no|nr|sample|row|subject|trial|age|height|corrupt"


@lru_cache(maxsize=16384)
def terms(name: str) -> tuple[str, ...]:
    """The words of a name before any bracket, with a foot's prefix taken off: "lheel [N]" gives heel."""
    bare = re.sub(r"[\[(](?!\d+[\])]).*", "", name) or name
    return tuple(re.sub(r"^(left|right)(?=.)|^[lr](?=(p|s|fsr|heel|toe)$)", "", word) for word in words(bare))


@lru_cache(maxsize=65536)
def _is(word: str, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, word))


def has(found: tuple[str, ...] | list[str], pattern: str) -> bool:
    return any(_is(word, pattern) for word in found)
