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
    "mixing_ratio_g_kg": r"mixing|hum[a-z]* ratio|mischungsv|de melange|de mezcla|混合比",
    "enthalpy_kj_kg": r"enth?alp",
    "rh_ice_pct": r"(\brh\b|humid).*\bice\b",
    "rh_pct": r"humi|humed|hum\b|\b(rh|relh|rf|hr|ur|rv|uu?)\b|feucht|umid|vocht|fu[kg]t|kosteus"
    r"|wilgot|vlhk|paratart|\bnem\b|hygro(metrie)?\b|влажн|υγρασ|湿度|濕度|습도",
    "pressure_pa": r"press(u|i|ao|\b)|presi[ou]n|baro|dru[c]?k|try[ck]?k|paine|cisnien|tlak|basinc"
    r"|\b(p|p[so]|bp|bar|pres|psta|pmer|stp|m?slp|q(fe|nh|ff)|alti|altimeter)\b|давлен|πιεσ"
    r"|気圧|气压|氣壓|기압",
    "t_c": r"tempera|temp[cf]?\b|\b(t|t[ac]|tt|a?tmp[cf]?|tdb|dbt?|t(air|dry|amb|avg|in|out))\b"
    r"|\bairt|dry ?bulb|\bdry\b|trocken|lampotila|teplot|sicakl|homersek|темп|θερμοκρ"
    r"|温度|溫度|気温|气温|氣溫|干球|온도|기온",
}
_NOT_AIR = re.compile(
    # Other temperatures and humidities.
    r"soil|boden|\bsol\b|suelo|ground ?temp|grass|water(?! ?vap)|wasser|\beau\b|sea ?temp"
    r"|surface(?! ?pres)|oberfl|globe|wbgt|\bnwb\b|natural|chill|feel|apparent|gefuhl|ressenti"
    r"|sensaci|index|indice|direction|\bdeg t\b"
    r"|humidex|potential|virtual|radiant|\bsky\b|\bleaf\b|colou?r|cpu|board|panel|batt|junction"
    r"|specific hum|\babs[a-z]* (hum|feucht|luftf)|(humi|humed|umid)[a-z]* a[bs]s|saturat"
    # Differences, and remarks on a value.
    r"|defici|vpd|depress|spread|\bdiff|delta|change|tend[ae]n|trend|departure|days|quali|flag"
    r"|\b(qc|qn|q|ind|std|sd|err|units?|set|sp)\b|attribut|status|code|stdev|deviation|error"
    r"|uncertain|setpoint|target|alarm|limit|threshold|offset|einheit|品質|均質"
)
_SEA_LEVEL = re.compile(
    r"sea ?level|\b(sea|m?slp|msl|qnh|qff|alti|p?mer|mare?|nh?n)\b|altimeter|\brel|baromrel|meeres"
    r"|redu[cz]|zeeniveau|havs|морю|моря|海面|海平面|해면"
)
_STATION = re.compile(
    r"station|surface|\b(stn|qfe|stp|psta|po|p 0|local)\b|abs|estac|stazion|現地|本站"
)
_SURFACE = re.compile(
    r"surf|steel|substrat|metal|oberfl|stahl|acier|superfic|acero|oppervl|\b(ts|probe)\b|表面"
)
_NOT_SURFACE = re.compile(
    r"dew|taup|ros[ei]|rocio|pres|hum|feucht|diff|delta|δ|margin|profile|\b(t?d|dp|rh|id)\b"
)
_SUMMARY = re.compile(
    r"\b(max|min|hi|lo|high|low)\b|m(ax|in)im|highest|lowest|daily|monthly|normal|最高|最低"
)
_TIME = re.compile(
    r"time|dat[aeou]|zeit|heure|temps\b|fecha|hora|\bora\b|tempo\b|tiempo|tijd|\btid|klo|aika|czas"
    r"|\b(ts|dt|utc|gmt|lst|when|valid)\b|epoch|unix|yyyy|stamp|время|дата|日|時|时|시간|일시"
)
# A title made of these words alone is over the names of sensors, or of where they are.
_PLACE = re.compile(
    r"((sensor|sonde|capteur|f[ue]+hler|device|gerat|logger|probe|node|mote|station|stazione"
    r"|estacion|serial|mac|entity|channel|kanal|place|location|site|room|zone|area|building|floor"
    r"|standort|messstelle|mess(ort|punkt)|ort|raum|lieu|piece|salle|emplacement|lugar|ubicacion"
    r"|sala|luogo|stanza|locatie|ruimte|plats|rum|city|name?|nom|nombre|nome|naam|alias|label|id"
    r"|датчик|место|場所|地点|位置|设备|장소)s? ?)+(no|nr|number|code|address|key)?"
)
# A title that is one of these words, alone or with a remark, holds one field of the date.
_CALENDAR = {
    "year": r"year|yr|yyyy|yy|jahr|annee|an|ano|anno|jaar|ar|vuosi|rok|год|年",
    "month": r"month|mo|mon|mm|monat|mois|mes|mese|maand|manad|kuukausi|kk|месяц|月",
    "day": r"day|dy|dd|da|tag|jour|dia|giorno|dag|paiva|pv|день|日",
    "hour": r"hour|hr|hh|hhmm|hr mn|stunde|heure|hora|ora|uur|time|uhrzeit|zeit|klo|tid|час|時|时",
    "minute": r"minute|min|mn|mi|mm|minuto|minuut|分",
    "second": r"second|sec|ss|sekunde|seconde|秒",
}
_NO_SENSOR = {
    "c",
    "f",
    "deg",
    "rel",
    "relative",
    "avg",
    "average",
    "mean",
    "smp",
    "sample",
    "value",
}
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


def named_quantity(title: str) -> str | None:
    """The key that a title names in words, SEA_LEVEL, or None."""
    if (key := own_key(title)) is not None:
        return key
    words = fold(title)
    if is_not_air(title):
        return None
    key = next((key for key, pattern in _PATTERNS.items() if pattern.search(words)), None)
    return SEA_LEVEL if key == "pressure_pa" and _SEA_LEVEL.search(words) else key


def own_key(title: str) -> str | None:
    """The key, if the title is one of this project's, however it was retyped."""
    key = re.sub(r"[\s-]+", "_", title.strip().lower())
    key = column.key if (column := inch_pound.titled(key)) else key
    return key if key in KEYS else None


def is_not_air(title: str) -> bool:
    return bool(_NOT_AIR.search(fold(title)))


def names_surface(title: str) -> bool:
    """A surface's temperature, as coating gauges title it: "Ts", but not "Ts-Td"."""
    return bool(_SURFACE.search(fold(title)) and not _NOT_SURFACE.search(fold(title)))


def is_station(title: str) -> bool:
    return bool(_STATION.search(fold(title)))


def is_summary(title: str) -> bool:
    return bool(_SUMMARY.search(fold(title)))


def is_spelled_out(title: str, key: str) -> bool:
    """False for "T" or "U", which can also stand for time or voltage."""
    matches = _PATTERNS[key].finditer(fold(title)) if key in _PATTERNS else ()
    return any(len(match[0]) > 1 for match in matches)


def names_time(title: str) -> bool:
    return bool(_TIME.search(fold(title)))


def names_place(title: str) -> bool:
    return bool(_PLACE.fullmatch(fold(title)))


def names_calendar_field(title: str, field: str) -> bool:
    return bool(re.match(rf"({_CALENDAR[field]})s?\b", fold(title)))


def sensor_words(title: str) -> set[str]:
    """What is left of a title without its quantity: "outdoor", "ch 2", a serial number."""
    words = fold(title)
    known = {word for word in words.split() if any(p.search(word) for p in _PATTERNS.values())}
    fused = re.findall(r"(in|out|innen|aussen)(?:temp|hum|feucht|\b)", words)
    return (set(words.split()) - known - _NO_SENSOR) | set(fused)
