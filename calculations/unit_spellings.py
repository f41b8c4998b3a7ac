"""How people write units. The words in other languages than English are model-made translations."""

import re
import unicodedata

OTHER_SPELLINGS = {
    "psi": "psid,lb/in2,lbf/in2", "mbar": "mb,millibar", "mbara": "hPa(a)", "mbarg": "hPa(g)", "MPa": "N/mm2",
    "bar": "bars", "barg": "bar(e),bars(g)", "bara": "bars(a)", "kg/cm²g": "atü", "kg/cm²a": "ata",
    "mmHg": "torr,mmQS", "inH2O": "inWC,inWG,inAq,iwc", "mmH2O": "mmWC,mmWG,mmWS,mmCE,mmca,mmcda,mmAq",
    "in": "ins", "ft": "feet,foot", "in²": "sqin,insq", "mm²": "sqmm,qmm,mmq", "cm²": "qcm,cmq", "kg": "kgs",
    "deg": "°,º,degree,degrees,Grad,degrés,gradi,grados,graus,度,도", "%": "pct,percent,per cent,Prozent",
    "°F": "fahrenheit,华氏度,화씨", "°C": "celsius,centigrade,摄氏度,攝氏度,섭씨", "°R": "rankine", "K": "kelvin",
    "lb/hr": "pph,lbh,#/h", "klb/hr": "kpph,1000 lb/hr", "kg/h": "kgh,kgs/h",
    "t/h": "tph,mtph,tonne/h,tonnes/h,metric tons/h,metric tonnes/h",
    "SCFM": "scf/min,sft3/min,std ft3/min,std cfm,standard cfm", "SCFH": "scf/h",
    "lb air/min": "#air/min,lb dry air/min",
    "Nm³/h": "m3n/h,mn3/h,m3/h (n),normal m3/h,Norm-m3/h,m3/h i.N.,m3 i.N./h,m3/h (nor),m3/h (normal),Nmc/h",
    "Nm³/min": "m3n/min,mn3/min,m3/min (n),m3/min i.N.,m3/min (nor),m3/min (normal)", "NL/min": "ln/min,l/min (nor)",
    "Sm³/h": "std m3/h,Stm3/h,Smc/h", "m³/h": "mc/h,cbm/h", "L/min": "lpm",
    "gpm": "usgpm,gal/min,us gal/min,gallons/min,gpm (us)",
    "Btu/hr": "btuh,btuhr,btus/h", "MBH": "kBtu/hr,kbtuh,1000 Btu/hr", "MMBtu/hr": "mmbh,mmbtuh",
    "boiler hp": "bhp,bohp,boiler horsepower",
}  # fmt: skip
"""By the unit's name. MBtu/hr is left out, as it may be a thousand or a million, and so are a bare hp and ton."""

_CJK_WORDS = {
    "nm3": "标准立方米 標準立方米 标方",
    "m3": "立方米 立方メートル 세제곱미터",
    "mm2": "平方毫米 平方ミリメートル 平方ミリ 제곱밀리미터",
    "cm2": "平方厘米 平方センチメートル",
    "in2": "平方英寸",
    "m2": "平方米",
    "hg": "汞柱 水銀柱",
    "h2o": "水柱",
    "mm": "毫米 ミリメートル ミリ 밀리미터",
    "cm": "厘米 センチメートル 센티미터",
    "in": "英寸 インチ 인치",
    "mpa": "兆帕 メガパスカル",
    "kpa": "千帕 キロパスカル",
    "hpa": "百帕 ヘクトパスカル",
    "pa": "帕",
    "mbar": "毫巴",
    "bar": "巴 バール",
    "kw": "千瓦",
    "kg": "千克力 公斤力 千克 公斤 キログラム 킬로그램",
    "t": "吨 噸 トン 톤",
    "lb": "磅",
    "l": "升 リットル 리터",
    "m": "米",
    "h": "小时 小時 時間 时 時 시간",
    "min": "分钟 分鐘 分 분",
    "s": "秒 초",
    "/": "每 毎",
    " g": "表压 表壓 ゲージ圧 ゲージ 게이지압 게이지 表",
    " a": "绝对压力 绝对 绝压 絕對 絕壓 絶対圧 絶対 절대압 절대 绝",
}
_IN_LATIN = {word: latin for latin, words in _CJK_WORDS.items() for word in words.split()}
_CJK = re.compile("|".join(sorted(_IN_LATIN, key=len, reverse=True)))

_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^ ([ag])\b[ ,]*(.+)", r"\2 \1"),  # 表压 may stand before its unit.
        (r"""^(?:["”“]|′′|'')""", "in "),
        (r"\binch(?:es)?|\b(?:zoll|pouces?|pollic[ei]|pulg(?:adas?)?|pol(?:egadas?)?)\b", "in"),
        (r"^(in|mm)\.? +(?:of )?water(?: column| gauge)?$", r"\1h2o"),
        (r"(?:of )?mercury", "hg"),
        (r"(?<=\w) (?:of )?(?:steam|air|gas|water)$", ""),
        (r"\b(?:per|pro|par|por)\b(?! ?cent)|_|(?<= )an?(?= (?:min|hour))", "/"),
        (r"\b(?:sq|square)\b\.? ?([a-z]+)", r"\1 2"),
        (r"\b(?:lbs|lbm|pounds?)\b", "lb"),
        (r"\bof (?=air\b)", ""),
        (r"\b(?:hrs?|hours?|stunden?|heures?|horas?)\b|(?<=/) ?(?:std|ora)\b", "h"),
        (r"\b(?:mins|minut(?:es?|en|os?|i))\b|(?<=/)mn\b", "min"),
        (r"\b(?:secs?|seconds?|sek|seg)\b", "s"),
        (r"\b(?:lit(?:re|er|ro)s?|litri|ltr)\b", "l"),
        (r"\b(?:deg(?:rees?)?|grad)\.? ?(?=[fcrk]\b|fahr|cels|rank)|[°º˚] ?(?=[fcrk])", ""),
        (r"(?:gauge|gage|(?<!h)ga|überdruck|eff(?:ecti[fv]s?|ektiv|ettiv[io])?|rel(?:ati(?:fs?|v[eio]?s?))?)\b|ü", "g"),
        (r"(?<=[ (])man(?:om[eé]tric[oa]s?)?\b", "g"),
        (r"(?:abs(?:olu(?:te?|tos?|s)?)?|ass(?:olut[io])?)\b", "a"),
        (r"kgf|kp(?=/)", "kg"),
        (r"[\s.,^()\[\]·・-]", ""),
    )
]


def plain(spelling: str) -> str:
    """In lower case, with signs such as ℃ and ㎜ spelled out."""
    return unicodedata.normalize("NFKC", spelling.replace("º", "°").replace("˚", "°")).casefold().strip()


def key_of(spelling: str) -> str:
    """The same for all the usual ways to write one unit."""
    key = plain(spelling)
    if not key.isascii():
        key = _CJK.sub(lambda word: _IN_LATIN[word[0]], key)
    for pattern, replacement in _REWRITES:
        key = pattern.sub(replacement, key)
    return key
