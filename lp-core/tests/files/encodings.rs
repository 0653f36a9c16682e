//! Files as people save them give the model of the clean file.

use lp_core::Model;

use crate::{ALGEBRA, LP, MPS, one_line};

#[track_caller]
fn assert_same(save: impl Fn(&str) -> Vec<u8>) {
    for text in [MPS, LP] {
        let loaded = Model::read(&save(text)[..]).unwrap();
        assert_eq!(one_line(&loaded.model), ALGEBRA);
        assert_eq!(loaded.warnings, []);
    }
}

#[test]
fn every_unicode_encoding_with_and_without_its_mark() {
    for mark in ["", "\u{feff}"] {
        let marked = |text: &str| format!("{mark}{text}");
        assert_same(|text| marked(text).into());
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_same(|text| marked(text).encode_utf16().flat_map(unit).collect());
        }
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_same(|text| marked(text).chars().map(u32::from).flat_map(unit).collect());
        }
    }
}

#[test]
fn latin_1_and_windows_1252() {
    assert_same(|text| text.chars().map(|character| u8::try_from(character).unwrap()).collect());
    let model = Model::read(&b"min cost\x80\nend"[..]).unwrap().model;
    assert!(model.find_variable("cost€").is_some());
}

#[test]
fn line_endings_and_blanks() {
    for ending in ["\r\n", "\r", "\r\r\n", "\n\n", " \t\n", "\n   "] {
        assert_same(|text| text.replace('\n', ending).into());
    }
    for blank in ["\t", "\u{a0}", "   "] {
        assert_same(|text| text.replace(' ', blank).into());
    }
    for text in [MPS, LP].map(|text| text.replace('é', "e").replace('\n', "\r\n")) {
        assert_eq!(crate::algebra(&text), ALGEBRA.replace('é', "e"));
    }
    assert_same(|text| text.trim_end().into());
    assert_same(|text| format!("\n\n{text}\u{1a}").into());
    assert_same(|text| text.lines().flat_map(|it| [it.trim(), "\n"]).collect::<String>().into());
}

#[test]
fn keywords_in_any_case() {
    assert_same(|text| text.to_lowercase().into());
    assert_eq!(
        crate::algebra("MINIMIZE x\nSUBJECT TO\nBOUNDS\nx FREE\nEND"),
        "var x: free; minimize x;"
    );
}

#[test]
fn lines_are_counted_as_an_editor_does() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = "min x\nst\n\n é + x ? 1\nend".replace('\n', ending);
        let error = Model::read(text.as_bytes()).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(4), Some(8)));
    }
}

#[test]
fn bytes_that_are_no_text_are_refused() {
    for (bytes, cause) in [
        (&b"\x1f\x8b\x08\0"[..], "packed with gzip"),
        (b"\x7fELF\x02\x01\0", "not text"),
        (b"\xff\xfem\0i\0n", "UTF-16 text is damaged"),
        (b"\xff\xfem\0\0\xd8m\0", "UTF-16 text is damaged"),
    ] {
        let error = Model::read(bytes).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn characters_of_every_width_are_decoded_in_place() {
    let model = Model::read(&b"min\xa0\xe9\x80a\xfc +\r\xa0\x80\x80\nend\xa0"[..]).unwrap().model;
    assert_eq!(one_line(&model), "minimize é€aü + €€;");
    assert_eq!(
        crate::algebra("\u{feff}min\u{2003}東 +\u{2028}𝑥\u{200b}é\r\nend"),
        "minimize 東 + 𝑥é;"
    );
}
