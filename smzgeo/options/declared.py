"""Every option, declared once. The CLI, batch files, QGIS dialogs and the reference page derive from this list."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from ..feedback import Text


class Option(NamedTuple):
    name: str
    kind: str
    default: Any
    commands: tuple[str, ...]
    group: str
    label: Text
    help: Text
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] = (-1e12, 1e12)
    basic: bool = False  # shown on a first run, outside QGIS's Advanced section

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


def _group(title: str, usual_commands: str) -> Any:
    def declare(kind: str, default: Any, en: str, ru: str, commands: str = usual_commands, **more: Any) -> Any:
        """Each language's text is “label | help”."""
        label, explanation = map(Text, en.split(" | "), ru.split(" | "))
        option = Option("", kind, default, tuple(commands.split()), title, label, explanation, **more)
        return field(default=default, metadata={"option": option})

    return declare


_boreholes = _group("Boreholes", "map points check response")
_hazard = _group("Hazard", "map points")
_method = _group("Method", "map points")
_grid = _group("Grid", "map")
_surface = _group("Surface", "map")
_motion = _group("Strong motion", "map response")
_output = _group("Output", "map")
_UNITS = ("g", "m/s2", "cm/s2", "%g", "mm/s2")


# fmt: off
@dataclass(frozen=True)
class Options:
    boreholes: Any = _boreholes(
        "table", None,
        "Boreholes | A table or point layer: one row a layer, or one row a borehole. Depths in m, Vs in m/s.",
        "Скважины | Таблица или точечный слой: строка на слой либо на скважину. Глубины в м, Vs в м/с.", basic=True)
    layers: Any = _boreholes(
        "table", None,
        "Table of layers | Layers held apart from the boreholes, joined to them on id.",
        "Таблица слоёв | Слои в отдельной таблице; связываются со скважинами по номеру.")
    soils: Any = _boreholes(
        "table", None,
        "Table of soils | Vs (m/s), density (t/m³) or moduli (MPa) for each soil code.",
        "Таблица грунтов (ИГЭ) | Vs (м/с), плотность (т/м³) или модули (МПа) для каждого ИГЭ.")
    crs: Any = _boreholes(
        "crs", None,
        "Coordinate system of a table | For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, "
        "or local.",
        "Система координат таблицы | Если её нет в файле: EPSG:28423, строка PROJ или WKT, файл .prj либо local.",
        basic=True)
    column: Any = _boreholes(
        "pairs", None,
        "Column names | NAME=HEADER, for a header that is not recognised, such as id=VelName.",
        "Имена столбцов | ИМЯ=ЗАГОЛОВОК для нераспознанного заголовка, например id=Выработка.")
    unit: Any = _boreholes(
        "pairs", None,
        "Column units | NAME=UNIT, for a column whose header states none or the wrong one, such as vs=ft/s.",
        "Единицы столбцов | ИМЯ=ЕДИНИЦА, если в заголовке её нет или она неверна, например vs=km/s.")
    sheet: Any = _boreholes(
        "texts", (),
        "Sheets | The sheet to use where several could serve. Name more than one to join them.",
        "Листы | Какой лист читать, если подходят несколько. Укажите несколько, чтобы объединить их.")
    swap_xy: bool = _boreholes(
        "flag", False,
        "X is the northing | Read x as north and y as east, as surveyors write them.",
        "X направлен на север | Читать x как север, а y как восток, как принято в геодезии.")
    encoding: Any = _boreholes(
        "text", None,
        "Text encoding | Such as cp1251 or koi8-r. Detected if not given.",
        "Кодировка текста | Например, cp1251 или koi8-r. По умолчанию определяется сама.")
    skip_invalid: bool = _boreholes(
        "flag", False,
        "Skip invalid boreholes | Go on without the boreholes that have problems, and record which.",
        "Пропускать скважины с ошибками | Продолжить без скважин с ошибками и записать, какие пропущены.",
        "map points response")

    osr: Any = _hazard(
        "hazard", None,
        "OSR intensity | Regional intensity on average soil, in MSK-64 points.",
        "Балльность по ОСР | Исходная интенсивность на средних грунтах, в баллах MSK-64.", basic=True)
    osr_a: Any = _hazard(
        "hazard", None,
        "OSR map A | Intensity for 500 years, in points.", "Карта ОСР A | Интенсивность за 500 лет, в баллах.")
    osr_b: Any = _hazard(
        "hazard", None,
        "OSR map B | Intensity for 1000 years, in points.", "Карта ОСР B | Интенсивность за 1000 лет, в баллах.")
    osr_c: Any = _hazard(
        "hazard", None,
        "OSR map C | Intensity for 5000 years, in points.", "Карта ОСР C | Интенсивность за 5000 лет, в баллах.")
    return_period: Any = _hazard(
        "number", None,
        "Return period, years | Read off a line through maps A, B and C. With other hazard it only labels the results.",
        "Период повторяемости, лет | Берётся с прямой по картам A, B и C. При другой опасности — только подпись.",
        bounds=(10, 100_000))
    pga: Any = _hazard(
        "hazard", None,
        "Rock PGA | Peak acceleration on rock, in g.", "PGA на скале | Пиковое ускорение на скальном грунте, в g.")
    ss: Any = _hazard(
        "hazard", None,
        "Ss | Short-period spectral acceleration on rock, in g.",
        "Ss | Спектральное ускорение на скале на коротких периодах, в g.")
    s1: Any = _hazard(
        "hazard", None,
        "S1 | Spectral acceleration on rock at 1 s, in g.", "S1 | Спектральное ускорение на скале на периоде 1 с, в g.")
    hazard_field: Any = _hazard(
        "text", None,
        "Hazard field | The polygons' field that holds the hazard. For A, B and C, or Ss and S1, a "
        "comma-separated list.",
        "Поле опасности | Поле полигонов со значением. Для A, B и C либо Ss и S1 — список через запятую.")
    hazard_unit: Any = _hazard(
        "choice", None,
        "Unit of acceleration | The unit of PGA, Ss and S1; g if not given.",
        "Единица ускорения | Единица PGA, Ss и S1; по умолчанию g.", choices=_UNITS)

    method: str = _method(
        "choice", "rigidity",
        "Increment method | rigidity (Medvedev), impedance (Kurbatsky and Kosaurov) or direct (Aleshin et al. 2025).",
        "Метод приращения | rigidity — сейсмических жёсткостей, impedance — импедансный, direct — прямая задача.",
        choices=("rigidity", "impedance", "direct"))
    conversion: str = _method(
        "choice", "sp14",
        "Intensity to acceleration | Intensity 7 is 0.1 g (sp14) or 0.2 g (gusev).",
        "Пересчёт баллов в ускорения | 7 баллов — это 0,1 g (sp14) или 0,2 g (gusev).", choices=("sp14", "gusev"))
    linear: bool = _method(
        "flag", False,
        "Linear soil | No reduction of Fa and Fv, and no softening under accelerograms.",
        "Линейный грунт | Без снижения Fa и Fv и без учёта нелинейности при расчёте на акселерограммы.",
        "map points response")
    depth: float = _method(
        "number", 30.0,
        "Averaging depth, m | The depth over which rigidity is averaged. Vs30 keeps 30 m.",
        "Глубина осреднения, м | Глубина, до которой осредняется жёсткость. Vs30 всегда до 30 м.", bounds=(1, 500))
    min_depth: float = _method(
        "number", 10.0,
        "Least log depth, m | A log that stops in soil above this depth is left out of the maps.",
        "Наименьшая глубина скважины, м | Скважина, не дошедшая до скалы и этой глубины, не входит в карты.",
        bounds=(0, 500))
    reference_rigidity: float = _method(
        "number", 655.0,
        "Rigidity of average soil | The ground that OSR intensity refers to, in t/(m²·s).",
        "Жёсткость среднего грунта | Грунт, к которому отнесена балльность ОСР, в т/(м²·с).", bounds=(50, 10_000))
    bedrock_rigidity: float = _method(
        "number", 2000.0,
        "Rigidity of bedrock | For the impedance method, in t/(m²·s).",
        "Жёсткость основания | Для импедансного метода, в т/(м²·с).", bounds=(100, 20_000))
    direct_factor: float = _method(
        "number", 3.3,
        "Factor of the direct method | Points for a tenfold amplification: 3.3, or 2.5 as in SP 283.",
        "Множитель прямой задачи | Баллов на десятикратное усиление: 3,3 или 2,5, как в СП 283.", bounds=(1, 5))
    pulse: float = _method(
        "number", 0.014,
        "Pulse duration, s | The sine cycle that gives the direct method's dynamic coefficient b.",
        "Длительность импульса, с | Период синусоиды, по которой в прямой задаче считается коэффициент b.",
        bounds=(0.005, 0.5))
    fa_intercept: float = _method(
        "number", 1.1, "Fa intercept | The constant a in lg Fa = a − c·lg R.", "Свободный член Fa | a в формуле lg "
        "Fa = a − c·lg R.",
        bounds=(-5, 5))
    fa_slope: float = _method(
        "number", 0.34, "Fa slope | The constant c in lg Fa = a − c·lg R.", "Наклон Fa | c в формуле lg Fa = a − "
        "c·lg R.",
        bounds=(0, 2))
    fv_intercept: float = _method(
        "number", 1.75, "Fv intercept | The constant a in lg Fv = a − c·lg R.", "Свободный член Fv | a в формуле lg "
        "Fv = a − c·lg R.",
        bounds=(-5, 5))
    fv_slope: float = _method(
        "number", 0.52, "Fv slope | The constant c in lg Fv = a − c·lg R.", "Наклон Fv | c в формуле lg Fv = a − "
        "c·lg R.",
        bounds=(0, 2))
    k_table: Any = _method(
        "file", None,
        "Table of the reduction K | A CSV of coefficient (ka or kv), rigidity, acceleration (g) and k.",
        "Таблица коэффициента нелинейности K | CSV со столбцами coefficient (ka или kv), rigidity, acceleration "
        "(g), k.")
    importance: float = _method(
        "number", 1.0,
        "Importance factor | Multiplies the accelerations, and nothing else.",
        "Коэффициент ответственности | На него умножаются только ускорения.", bounds=(0.1, 5))
    two_thirds: bool = _method(
        "flag", False,
        "US design factor 2/3 | Multiply pga, sa_short and sa_1s by 2/3.",
        "Множитель 2/3 из норм США | Умножить pga, sa_short и sa_1s на 2/3.")
    groundwater: bool = _method(
        "flag", False,
        "Groundwater term | Add k·exp(−0.04·h²) to the rigidity increment. Not checked against RSN 65-87.",
        "Поправка за грунтовые воды | Добавить k·exp(−0,04·h²) к приращению по жёсткости. С РСН 65-87 не сверено.")
    groundwater_k: float = _method(
        "number", 1.0,
        "Groundwater factor k | 1, 0.5 or 0, by the kind of soil.",
        "Коэффициент k для грунтовых вод | 1, 0,5 или 0 в зависимости от грунта.", bounds=(0, 1))

    resolution: Any = _grid(
        "number", None,
        "Cell size, m | If not given, a round size with a few hundred cells across the map.",
        "Размер ячейки, м | По умолчанию круглый размер, дающий несколько сотен ячеек по стороне карты.",
        bounds=(1e-6, 1e6), basic=True)
    out_crs: Any = _grid(
        "crs", None,
        "Coordinate system of the results | In metres. By default the boreholes' own if fit for distances, else UTM.",
        "Система координат результатов | В метрах. По умолчанию как у скважин, если она годится для измерений, "
        "иначе UTM.",
        "map points")
    extent: Any = _grid(
        "extent", None,
        "Extent | The rectangle to fill, in the results' coordinate system.",
        "Охват | Прямоугольник карты в системе координат результатов.")
    extent_crs: Any = _grid(
        "crs", None,
        "Coordinate system of the extent | If it is not that of the results.",
        "Система координат охвата | Если она отличается от системы результатов.")
    boundary: Any = _grid(
        "polygons", None,
        "Boundary | Polygons to fill; cells outside them stay empty.",
        "Граница | Полигоны, которые нужно заполнить; вне их ячейки остаются пустыми.", basic=True)
    max_distance: Any = _grid(
        "number", None,
        "Greatest distance from a borehole, m | Cells farther than this from every borehole stay empty.",
        "Наибольшее удаление от скважин, м | Ячейки, удалённые от всех скважин сильнее, остаются пустыми.",
        bounds=(1e-3, 1e7))

    interpolator: str = _surface(
        "choice", "kriging",
        "Interpolator | Kriging with a fitted model, or inverse distance (idw).",
        "Интерполяция | Кригинг с подобранной моделью или обратные расстояния (idw).", choices=("kriging", "idw"))
    exact: bool = _surface(
        "flag", False,
        "Pass through the boreholes | Make the surface honour every borehole instead of smoothing.",
        "Точно через скважины | Провести поверхность через значения в скважинах без сглаживания.")
    covariate: Any = _surface(
        "rasters", (),
        "Covariates | Rasters that may help, such as elevation, slope, a proxy Vs30 or geology classes.",
        "Ковариаты | Вспомогательные растры: рельеф, уклон, косвенная оценка Vs30, классы геологии.")
    covariate_classes: Any = _surface(
        "rasters", (),
        "Covariates of classes | Rasters whose numbers are codes, never quantities, such as geological units.",
        "Ковариаты-классы | Растры, в которых числа — коды, а не величины, например геологические комплексы.")

    motion: Any = _motion(
        "files", (),
        "Accelerograms | Rock motions: PEER AT2, SHAKE text, or one or two columns. A map scales them to the rock PGA.",
        "Акселерограммы | Записи на скале: PEER AT2, текст SHAKE, один или два столбца. Для карты приводятся к "
        "PGA скалы.")
    scale_pga: Any = _motion(
        "number", None,
        "Scale to PGA, g | Scale every record to this peak acceleration.",
        "Привести к PGA, g | Привести каждую запись к этому пиковому "
        "ускорению.", "response", bounds=(1e-6, 3), basic=True)
    motion_unit: Any = _motion(
        "choice", None,
        "Unit of the records | For files that state none; g if not given.",
        "Единица записей | Для файлов, где она не указана; по умолчанию g.", choices=_UNITS)
    time_step: Any = _motion(
        "number", None,
        "Time step, s | For files that state none.", "Шаг по времени, с | Для файлов, где он не указан.",
        bounds=(1e-4, 0.1))
    within: bool = _motion(
        "flag", False,
        "Records are from depth | The motion is inside the top of the half-space, not on its outcrop.",
        "Записи на глубине | Движение задано на кровле полупространства под грунтом, а не на его выходе.", "response")
    curves: Any = _motion(
        "file", None,
        "Soil curves | A CSV of curves, quantity (modulus_ratio or damping_percent), strain_percent and value.",
        "Кривые грунтов | CSV со столбцами curves, quantity (modulus_ratio или damping_percent), "
        "strain_percent, value.")
    plasticity_index: float = _motion(
        "number", 0.0,
        "Plasticity index, % | For Darendeli's curves.", "Число пластичности, % | Для кривых "
        "Дарендели.", bounds=(0, 200))
    strain_ratio: float = _motion(
        "number", 0.65,
        "Strain ratio | Effective strain as a fraction of the peak strain.",
        "Доля эффективной деформации | Отношение эффективной деформации к пиковой.", bounds=(0.1, 1))
    max_iterations: int = _motion(
        "integer", 100,
        "Most iterations | A borehole that has not converged by then is flagged.",
        "Наибольшее число итераций | Скважина, для которой расчёт не сошёлся, помечается.", bounds=(1, 1000))
    duration: Any = _motion(
        "number", None,
        "Duration of shaking, s | Apply Gusev's duration correction to the surface spectra.",
        "Длительность колебаний, с | Ввести в спектры на поверхности поправку Гусева за длительность.", "response",
        bounds=(0.1, 1000))

    result: Any = _output(
        "folder", None,
        "Finished map | The folder that a map run wrote.", "Готовая карта | Папка с результатами построения карты.",
        "spectrum", basic=True)
    at: Any = _output(
        "point", None,
        "Place | X and Y in the map's coordinate system.", "Место | X и Y в системе координат карты.", "spectrum",
        basic=True)
    at_crs: Any = _output(
        "crs", None,
        "Coordinate system of the place | If it is not the map's: EPSG:4326 for longitude and latitude.",
        "Система координат места | Если она не как у карты: EPSG:4326 для долготы и широты.", "spectrum")
    long_period: float = _output(
        "number", 8.0,
        "Long-period corner TL, s | Past this period the spectrum falls as 1/T².",
        "Граничный период TL, с | За этим периодом спектр спадает как 1/T².", "spectrum", bounds=(1, 30))
    out: Any = _output(
        "out", None, "Output | Where to write.", "Результат | Куда записать.",
        "map points response spectrum demo template", basic=True)
    maps: Any = _output(
        "maps", (),
        "Maps to write | All of them if none is named.", "Какие карты записать | Если не выбраны, записываются все.")
    title: Any = _output(
        "text", None,
        "Title | The site's name, shown on the report, the project and the map sheet.",
        "Название | Название объекта для отчёта, проекта и листа карты.")
    zone_step: float = _output(
        "number", 0.25,
        "Zone step, points | The width of an intensity zone; 1 gives the whole points of the norms.",
        "Шаг зон, баллы | Ширина зоны интенсивности; шаг 1 даёт целые баллы, как в нормах.", bounds=(0.05, 2))
    no_report: bool = _output(
        "flag", False,
        "Skip the planners' files | Write no zones, styles, project, report or map sheet.",
        "Без материалов для заказчика | Не создавать зоны, стили, проект, отчёт и лист карты.", "map demo")
    plots: int = _output(
        "integer", 20,
        "Boreholes to plot | How many get a plot of their own, the most strongly shaken first; 0 for no plots.",
        "Число графиков | Для скольких скважин строить график, начиная с наибольших ускорений; 0 — без графиков.",
        "response", bounds=(0, 1e6))
    lang: str = _output(
        "choice", "en",
        "Language of the results | English (en) or Russian (ru).", "Язык результатов | Английский (en) или "
        "русский (ru).",
        "map points check response spectrum demo template", choices=("en", "ru"))
    overwrite: bool = _output(
        "flag", False,
        "Replace an earlier result | Only files that smzgeo wrote are replaced.",
        "Заменить прежний результат | Заменяются только файлы, созданные smzgeo.",
        "map points response spectrum demo template", basic=True)
    quiet: bool = _output(
        "console", False,
        "Quiet | Print nothing but errors.", "Без сообщений | Выводить только ошибки.",
        "map points check response spectrum demo template")
# fmt: on


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"]._replace(name=each.name) for each in fields(Options)}


def options_of(command: str) -> list[Option]:
    return [option for option in OPTIONS.values() if command in option.commands]
