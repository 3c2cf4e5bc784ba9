"""What a column's title says it holds, in the languages and abbreviations that loggers use.

The patterns match folded titles: lower case, no accents, one space between words. Stems are left
open, as German and Dutch join their words; abbreviations stand between word boundaries.
"""

import re
import unicodedata
from functools import lru_cache

from humidair.quantities import KEYS
from hygro.files import inch_pound

SEA_LEVEL = "sea_level_pressure"  # recognised only so that it is never taken for the station's

# The first match wins: "wet bulb temperature" is no dry bulb, nor "vapour pressure" a pressure.
_NAMES = {
    "dew_point_c": r"dew|\b(td|dp|dpt|dwpt?[cf]?|d 2 m)\b|taupunkt|rosee|rocio|rugiada|orvalho|dauw"
    r"|d[au]gg?punkt|kastepiste|\brosn?y\b|росы|露点|露點|이슬점",
    "frost_point_c": r"frost ?p|reifpunkt|point de givre",
    "wet_bulb_c": r"wet ?bulb|\b(wet|twet|twb?|wbt?)\b|feucht(kugel|temp)|natte ?bol|湿球|濕球|습구"
    r"|(bulb[eo]|t[a-z]*) (humide|humed[oa]|h?umid[oa])\b|mokr|мокр|влажного",
    "vapour_pressure_pa": r"vapou?r ?pres|dampfdruck|dampdruk|de vap|\bvp\b|蒸気圧|水汽压",
    "mixing_ratio_g_kg": r"mixing(?! box)|hum[a-z]* ratio|mischungsv|de melange|de mezcla|混合比",
    "enthalpy_kj_kg": r"enth?alp",
    "rh_ice_pct": r"(\brh\b|humid).*\bice\b",
    "rh_pct": r"humi(?!difi)|humed|hum\b|\b(rh|relh|rf|hr|ur|rv|uu?|hmd|hmdy|ure(?= \d))\b"
    r"|feucht(?!er)|\bumid|vocht|fu[kg]t|kosteus|wilgot|vlhk|paratart|\bnem\b|hygro(metrie)?\b"
    r"|влажн|υγρασ|湿度|濕度|습도",
    "pressure_pa": r"press(u|i|ao|\b)|presi[ou]n|baro|dru[c]?k|try[ck]?k|paine|cisnien|tlak|basinc"
    r"|\b(p|p[aops]|[abs]p|bar|atm|s?pre?ss?|p(atm|air|amb|sfc|surf|stn|stat?|mer|red)|prestas|stp"
    r"|m?slp|q(fe|nh|ff)|alti|altimeter)\b|давлен|πιεσ|気圧|气压|氣壓|기압",
    "t_c": r"tempera|temp[cf]?\b|\b(t|t[acl]|at[cf]?|tt|a?tmp[cf]?|tdb|dbt?|t(air|dry|amb)"
    r"|tre(?= \d))\b|\bairt|dry ?bulb|\bdry\b|trocken|lampotila|teplot|sicakl|homersek|темп|θερμοκρ"
    r"|温度|溫度|気温|气温|氣溫|干球|온도|기온",
}
# Other temperatures and humidities.
_OTHER_THINGS = re.compile(
    r"soil|boden|\bsol\b|suelo|ground ?temp|grass|water(?! ?vap)|wasser|\beau\b|sea ?temp"
    r"|surface(?! ?(air )?pres)|oberfl|globe|wbgt|\bnwb\b|natural|chill|feel|apparent|gefuhl"
    r"|ressenti|sensaci|index|indice|direction|\bdeg t\b|\b(c?hw[sr]?t?|oil|coolant)\b|^p ?temp\b"
    r"|humidex|potential|virtual|radiant|\bsky\b|\bleaf\b|colou?r|cpu|board\b|panel|batt|junction"
    r"|specific hum|\babs[a-z]* (hum|feucht|luftf)|(humi|humed|umid)[a-z]* a[bs]s|saturat"
)
# What stands before this is only a name, as in "Panel Paintings Space Temp".
_NAME_BEFORE_AIR = re.compile(r"^.* (?=(space|zone) (t|temp|rh|hum))")
# Differences, what a controller does, and remarks on a value.
_NO_MEASUREMENT = re.compile(
    r"defici|vpd|depress|spread|\bdiff|delta|\bchange|tend[ae]n|departure|days"
    r"|flag|(?<!air )quali|\b(qc|qn|q|ind|std|sd|err|set(?! \d)|st ?pt|spt|cmd)\b|\bunits?$"
    r"|attribut|status|code|stdev|deviation|error|uncertain|setp|sollwert|consigne|target|alarm"
    r"|limit|threshold|offset|valve|damper|command|demand|einheit|品質|均質"
)
# In these a word such as "battery" only names a place.
_ROOM = re.compile(
    r"\b(batt\w*|board|panel|water|chill\w*|oil|soil|valve|colou?r|wet|dry|mixing|pump|feucht)"
    r" ?(?=(room|hall|store|lab|house|plant|shop|raum)\b)"
)
_SEA_LEVEL = re.compile(
    r"sea ?level|\b(sea|m?slp|msl|qnh|qffs?|alti|p?mer|p?red|mare?|nh?n)\b|altimeter|\brel|baromrel"
    r"|meeres|redu[cz]|zeeniveau|havs|морю|моря|海面|海平面|해면"
)
_STATION = re.compile(
    r"station|surface|\b(stn|qfe|stp|pstat?|prestas|po|p 0|local)\b|abs|estac|stazion|現地|本站"
)
_SURFACE = re.compile(
    r"surf|steel|substrat|metal|oberfl|stahl|acier|superfic|acero|oppervl|\bts\b|表面"
)
_NOT_SURFACE = re.compile(
    r"dew|taup|ros[ei]|rocio|pres|hum|feucht|diff|delta|δ|margin|profile|\b(t?d|dp|rh|id)\b"
)
_BAROMETER = re.compile(r"baro|atm|ambient|luftdruck|^bar\b|\bbp\b|air pressure")
# Of a fan, a filter or a pipe. Most are also told by their size, but not all.
_PLANT_PRESSURE = re.compile(
    r"\b(duct|static|stat|gauge|drop|filter|fan|pump|suction|discharge|supply|return|exhaust|plenum"
    r"|line|tank|steam|velocity|dynamic|partial|dp)\b|kanaldruck|gaine"
)
_SUMMARY = re.compile(
    r"\b(max|min|maxi|mini|hi|lo|high|low|peak|hoch|tief|mx|mn|макс|мин)\b|m(a[xk]s?|in|ass)im"
    r"|highest|lowest|hochst|tiefst|daily|monthly|normal|^(?:[tu] [xn]|rh n)\b|макси|мини|最高"
    r"|最低|最大|最小"
)
_SECOND_BEST = re.compile(
    r"\b(internal|int|intern|enclosure|case|box|chip|device|logger|baro\w*|rh i|trend)\b"
)
_QUANTITY_STEMS = "t|rh|temp[a-z]*|hum[a-z]*|pres[a-z]*|dew[a-z]*"
_QUALIFIERS = "max|min|hi|lo|high|low|avg|mean|in|out|ext|int"
# Words that loggers and building controls run together, and how they come apart.
_RUN_TOGETHER = (
    (rf"\b({_QUALIFIERS})(rh|temp[a-z]*|hum[a-z]*|pres[a-z]*|dew[a-z]*)\b", r"\1 \2"),
    (rf"\b({_QUANTITY_STEMS})({_QUALIFIERS})\b", r"\1 \2"),
    (r"\b(max|min|avg)(t)\b", r"\1 \2"),
    (r"^(t|u)([xng])\b", r"\1 \2"),
    (r"\b(rh)([a-z])\b", r"\1 \2"),
    (r"\b(zn|rm|spc?|[sromdez]a) ?(t|tmp|temp)\b", r"\1 t"),
    (r"\b(zn|rm|spc?|zone|room|space|[sromdez]a) ?r?h\b", r"\1 rh"),
    (r"\b(zone|room|space|air|amb)(t|tmp)\b", r"\1 t"),
    (r"\bspc? (t|rh)\b", r"space \1"),
)
_TIME = re.compile(
    r"time|dat[aeou]|zeit|heure|temps\b|fecha|hora|\bora\b|tempo\b|tiempo|tijd|\btid|klo|aika|czas"
    r"|\b(ts|dt|utc|gmt|lst|when|valid)\b|epoch|unix|yy|stamp|время|дата|日|時|时|시간|일시"
)
# A title made of these words alone is over the names of sensors, or of where they are.
_PLACE = re.compile(
    r"((sensor|sonde|capteur|f[ue]+hler|device|gerat|logger|probe|node|mote|station|stazione"
    r"|estacion|serial|mac|entity|channel|kanal|place|location|site|room|zone|area|building|floor"
    r"|standort|messstelle|mess(ort|punkt)|ort|raum|lieu|piece|salle|emplacement|lugar|ubicacion"
    r"|sala|luogo|stanza|locatie|ruimte|plats|rum|city|name?|nom|nombre|nome|naam|alias|label|id"
    r"|sn|s n|eui|uuid|topic|host|tag|transmitter|friendly|position|gallery|chamber|unit name"
    r"|датчик|место|場所|地点|位置|设备|장소)s? ?)+(no|nr|number|code|address|key)?"
)
# A title that is one of these words, alone or with a remark, holds one field of the date.
_CALENDAR = {
    "year": r"year|yr|yyyy|yy|jahr|annee|an|ano|anno|jaar|ar|vuosi|rok|год|年",
    "month": r"month|mo|mon|mm|monat|mois|mes|mese|maand|manad|kuukausi|kk|месяц|月",
    "day": r"day|dy|dd|da|tag|jour|dia|giorno|dag|paiva|pv|день|日",
    "day of year": r"do ?y|dofy|jday|jd|yday|julian|jul day|day of (the )?year|year day|day (no"
    r"|num)|tag (des|im) jahre|jour julien|dia juliano",
    "hour": r"hour|hr|hh|hhmm|hhmmss|hrmi?n|stunde|heure|hora|ora|uur|time|uhrzeit|zeit|klo|tid"
    r"|tijd|utc|gmt|lst|[ecmph][sd]t|ces?t|(local|dec|decimal) (time|hour)|час|時|时",
    "minute": r"minute|min|mn|mi|mm|minuto|minuut|分",
    "second": r"second|sec|ss|sekunde|seconde|秒",
}
_NO_SENSOR = frozenset("c f deg rel relative avg average mean smp sample value".split())
_ABBREVIATIONS = frozenset("t at tl u p pa po pp ps ap bp sp bar atm dp".split())
_OF_A_QUANTITY = frozenset(
    "air luft ambient atmospheric station absolute point bulb sensor state current degc degf "
    "celsius fahrenheit pct percent hpa mbar kpa inhg".split()
)
_CHANNEL = frozenset("ch chan channel kanal canal no nr input ai in sensor probe val a b".split())
_PATTERNS = {key: re.compile(pattern) for key, pattern in _NAMES.items()}
_BOUNDARY = re.compile(
    r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\d)(?=\D)|(?<=\D)(?=\d)"
)


@lru_cache(maxsize=4096)
def fold(title: str) -> str:
    """ "HourlyDryBulb_°F" becomes "hourly dry bulb f"."""
    title = re.sub(r"\br\.? ?([FH])\b|\bR\.H\.", lambda match: f"r{match[1] or 'h'}".lower(), title)
    letters = unicodedata.normalize("NFKD", re.sub("Â?[°º˚]", " ", title))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    spaced = _BOUNDARY.sub(" ", unicodedata.normalize("NFC", plain))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold().replace("ı", "i")))


@lru_cache(maxsize=4096)
def _words(title: str) -> str:
    words = _ROOM.sub("", fold(title))
    if "HR" not in title:
        words = re.sub(r"(?<=\w) hr\b", " hour", words)  # as in "rain/hr"
    for joined, apart in _RUN_TOGETHER:
        words = re.sub(joined, apart, words)
    # In lower case it is the preposition.
    return words if re.search("^at|AT", title) else re.sub(r"\bat\b ?", "", words)


def named_quantity(title: str) -> str | None:
    """The key that a title names in words, SEA_LEVEL, or None."""
    return own_key(title) or next(iter(named_quantities(title)), None)


@lru_cache(maxsize=4096)
def named_quantities(title: str) -> tuple[str, ...]:
    """All that it may name. A word beats an abbreviation: "P31 Space Temp" is no pressure."""
    if is_not_air(title):
        return ()
    words = _words(title)
    keys = [key for key, pattern in _PATTERNS.items() if pattern.search(words)]
    if "pressure_pa" in keys and not is_spelled_out(title, "pressure_pa") and len(keys) > 1:
        keys.remove("pressure_pa")
    if "rh_pct" in keys and "t_c" in keys and _last_mention(words) == "t_c":
        keys.insert(keys.index("rh_pct"), keys.pop())  # "RH sensor temperature"
    if "pressure_pa" in keys and "t_c" in keys and re.search(r"\btemp[a-z]*( [cf])?$", words):
        keys.remove("pressure_pa")  # "barometer temperature"
    is_reduced = _SEA_LEVEL.search(words)
    return tuple(SEA_LEVEL if key == "pressure_pa" and is_reduced else key for key in keys)


def _last_mention(words: str) -> str:
    """Of temperature and RH. A device may be named for both, and its channel comes after it."""
    found = [
        (len(match[0]) > 2 or match[0] in ("rh", "t"), match.start(), key)
        for key in ("t_c", "rh_pct")
        for match in _PATTERNS[key].finditer(words)
    ]
    return max(found)[2]


def own_key(title: str) -> str | None:
    """The key, if the title is one of this project's, however it was retyped."""
    key = re.sub(r"[\s-]+", "_", title.strip().lower())
    key = column.key if (column := inch_pound.titled(key)) else key
    return key if key in KEYS else None


def is_not_air(title: str) -> bool:
    words = _words(title)
    # Alone, SP is the surface pressure; beside another name it is a setpoint, or a static pressure.
    is_setpoint = "sp" in words.split() and not re.fullmatch(r"sp( \d+)?( [hk]? ?pa| mbar)?", words)
    return bool(
        _OTHER_THINGS.search(_NAME_BEFORE_AIR.sub("", words))
        or _NO_MEASUREMENT.search(words)
        or (is_setpoint and "surface" not in words)
        or re.search(r"\bdP\b", title)  # a difference, where DP and dp may be the dew point
    )


def names_surface(title: str) -> bool:
    """A surface's temperature, as coating gauges title it: "Ts", but not "Ts-Td"."""
    return bool(_SURFACE.search(fold(title)) and not _NOT_SURFACE.search(fold(title)))


def is_station(title: str) -> bool:
    return bool(_STATION.search(fold(title)))


def is_barometer(title: str) -> bool:
    return is_station(title) or bool(_BAROMETER.search(fold(title)))


def is_plant_pressure(title: str) -> bool:
    words = fold(title)
    return bool(_PLANT_PRESSURE.search(words)) and not re.search("baro|atm|h ?pa|in ?hg", words)


def is_ambiguous_pressure(title: str) -> bool:
    """These also stand for a power, a setpoint, or precipitation."""
    return bool(re.match(r"(p|[sap]p)\b(?! 0$)", fold(title)))


def summary_words(title: str) -> int:
    """Two for each word that makes it a highest or lowest value, and one for such as "10 min"."""
    words = _words(title)
    return 2 * len(_SUMMARY.findall(words)) - len(re.findall(r"\d min\b", words))


def is_summary(title: str) -> bool:
    return summary_words(title) > 1


def is_second_best(title: str) -> bool:
    """Whether it may be measured inside the logger's case, or be a rate of change."""
    return bool(_SECOND_BEST.search(_words(title)))


def is_spelled_out(title: str, key: str) -> bool:
    """False for "T" or "U", which can also stand for time or voltage, and for "AT" or "PS"."""
    pattern = _PATTERNS.get("pressure_pa" if key == SEA_LEVEL else key)
    matches = pattern.finditer(_words(title)) if pattern else ()
    return any(match[0] not in _ABBREVIATIONS for match in matches)


def names_time(title: str) -> bool:
    return bool(_TIME.search(fold(title)))


def names_date(title: str) -> bool:
    return bool(re.search(r"dat[aeou]|fecha|\b(day|tag|jour)\b|yy|дата|日", fold(title)))


def names_place(title: str) -> bool:
    return bool(_PLACE.fullmatch(fold(title)))


def names_calendar_field(title: str, field: str) -> bool:
    return bool(re.match(rf"({_CALENDAR[field]})s?\b", fold(title)))


def sensor_words(title: str) -> set[str]:
    """What is left of a title without its quantity: "outdoor", "ch 2", a serial number."""
    words = _words(title)
    known = {word for word in words.split() if any(p.search(word) for p in _PATTERNS.values())}
    fused = re.findall(r"(in|out|innen|aussen)(?:temp|hum|feucht|\b)", words)
    return (set(words.split()) - known - _NO_SENSOR) | set(fused)


def sensor_names(title: str) -> set[str]:
    """The same without what only counts channels, so that "ch 4" leaves nothing."""
    return {word for word in sensor_words(title) - _CHANNEL if not word.isdecimal()}


def place_words(name: str) -> list[str]:
    """What a series' name says besides its quantity, as it is written there."""
    kept = []
    for word in re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)):
        if named_quantities(word):
            # "Kellertemperatur" and "temp2" keep a part.
            parts = [_before_quantity(part) for part in _words(word).split()]
            word = " ".join(part for part in parts if part and part not in _NO_SENSOR)
        if word and fold(word) not in _NO_SENSOR | _OF_A_QUANTITY:
            kept.append(word)
    return kept


def _before_quantity(word: str) -> str:
    starts = [match.start() for pattern in _PATTERNS.values() if (match := pattern.search(word))]
    return re.sub(r"(luft|lucht|air|rel\w*)$", "", word[: min(starts, default=len(word))])
