"""Each read says what it used, and accounts for the rest."""

import json

import pytest

import wttga
from wttga.io import ReadError

from support import read_text

TABLE = "Job,Duration,Due,Stan\nA,4,4,otwarte\nB,2,3,Zakończone\nC,3,6,otwarte\nC,3,6,otwarte\n"


def test_the_first_note_names_the_count_each_field_and_every_other_column():
    strays = [f"x{k}" for k in range(50)]
    text = ",".join(["Zeit", "Frist", *strays]) + "\n" + ",".join("1" * 52)
    assert read_text(text).notes[0] == (
        "1 job: ids are row numbers, p from 'Zeit', d from 'Frist'; not used: columns "
        + ", ".join(map(repr, strays))
    )


def test_the_other_keys_of_json_are_named():
    text = json.dumps({"changes": [[0, 1], [1, 0]], "data": {"v": 2, "jobs": [{"p": 1, "d": 2}]}})
    assert read_text(text).notes[0].endswith("not used: key 'v', key 'changes'")


@pytest.mark.parametrize(
    ("skip", "ids", "note"),
    [
        (None, "ABCC", "by 'Zakończone' in column Stan: 1 row (line 3), scheduled all the same"),
        (
            None,
            "ABCC",
            "repeated: 1 row (line 5), scheduled all the same",
        ),
        ("finished", "ACC", "1 row (line 3), left out"),
        (["repeated", "finished"], "AC", "repeated: 1 row (line 5), left out"),
    ],
)
def test_finished_and_repeated_rows_stay_unless_skipped(skip, ids, note):
    instance = read_text(TABLE, skip=skip)
    assert instance.ids == tuple(ids)
    assert any(note in text for text in instance.notes)


def test_every_skipped_row_is_counted():
    text = "Plan\nWeek 3\njob,p,d\nA,4,4\njob,p,d\nB,2,3\nTotal,6,\nPrinted today\n"
    assert read_text(text).notes[1] == (
        "skipped 2 rows (the first at line 1) above the header; 1 row (line 5) repeating the "
        "header; 1 row (line 8) with no time or due date; 1 row (line 7) taken as a total "
        "(--skip none)"
    )
    assert read_text(text, skip="none").ids == ("A", "B", "Total")
    assert "--where left out 1 row" in read_text(text, where="job=A").notes
    with pytest.raises(ReadError, match="--skip takes hidden"):
        read_text(text, skip="old")


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Zlecenie;Czas obróbki [godz];Kara;Żądany termin", "cp1250"),
        ("ZADANIE;czas_obrobki_h;waga;termin realizacji", "ascii"),
        ("Auftrag;Bearbeitungszeit (Std);Gewichtung;Fälligkeit", "cp1252"),
        ("Auftragsnummer;Dauer in Stunden;Gewicht;Faelligkeitsdatum", "ascii"),
        ("Tarea;Duración (horas);Penalización;Fecha límite", "cp1252"),
        ("Trabajo;Tiempo proceso (h);Peso;Fecha de entrega", "ascii"),
        ("Tarefa;Duração (h);Peso;Prazo", "utf-8"),
        ("Tâche;Temps d’exécution (heures);Pénalité;Date d'échéance", "cp1252"),
        ("工件;加工时间（小时）;权重;交货期", "gbk"),
        ("訂單;加工時間(小時);權重;交貨期", "big5"),
    ],
)
def test_other_languages_are_read(header, encoding):
    instance = read_text(f"{header}\nA;7;2;9\n".encode(encoding))
    assert (instance.ids, instance.unit, instance) == (("A",), "h", wttga.Problem([7], 2, 9))


@pytest.mark.parametrize("shift", range(3))
@pytest.mark.parametrize("plain_rows", [0, 20_000])
def test_a_multi_byte_file_is_detected_at_any_size(shift, plain_rows):
    pytest.importorskip("charset_normalizer")
    ids = ["x" * (shift + 1)] * (plain_rows + 1) + [f"部品の加工と組み立て{k}" for k in range(6000)]
    rows = [{"job": name, "p": 1, "d": 2} for name in ids]
    for text in (
        "job,p,d\n" + "".join(f"{name},1,2\n" for name in ids),
        json.dumps(rows, ensure_ascii=False),
    ):
        assert read_text(text.encode("cp932")).ids == tuple(ids)
