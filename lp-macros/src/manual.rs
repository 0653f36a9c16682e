//! A page of the manual as rustdoc needs it. In `docs/` its links name files, for a repository viewer.

use std::fmt::Write;
use std::fs;
use std::path::Path;

/// The text of `folder/file`, with its links and images made to work in rustdoc.
pub fn page(folder: &Path, file: &str) -> Result<String, String> {
    let read = |file: &str| {
        let path = folder.join(file);
        fs::read_to_string(&path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))
    };
    with_rustdoc_links(&read(file)?, &read)
}

type ReadFile<'a> = &'a dyn Fn(&str) -> Result<String, String>;

fn with_rustdoc_links(markdown: &str, read: ReadFile) -> Result<String, String> {
    let (mut text, mut rest) = (String::new(), markdown);
    while let Some(at) = rest.find("](") {
        let (before, after) = rest.split_at(at + "](".len());
        text += before;
        rest = after;
        // Code stands between runs of backticks, in a fence as in a span.
        let is_code = text.split(|it| it != '`').filter(|run| !run.is_empty()).count() % 2 == 1;
        if let Some(end) = after.find(')').filter(|_| !is_code) {
            text += &rustdoc_target(&after[..end], read)?;
            rest = &after[end..];
        }
    }
    Ok(text + rest)
}

fn rustdoc_target(target: &str, read: ReadFile) -> Result<String, String> {
    let (file, fragment) = target.split_at(target.find('#').unwrap_or(target.len()));
    if file.is_empty() || file.contains("://") {
        return Ok(target.to_owned());
    }
    match file.rsplit_once('.') {
        Some((page, "md")) if !page.contains('/') => {
            Ok(format!("crate::manual::{}{fragment}", page.replace('-', "_")))
        }
        // rustdoc copies no files, so the image goes into the page.
        Some((_, "svg")) => Ok(data_url(&read(file)?)),
        _ => Err(format!("rustdoc cannot link to `{target}`; name that file in backticks instead")),
    }
}

fn data_url(svg: &str) -> String {
    let mut url = "data:image/svg+xml,".to_owned();
    for byte in svg.bytes() {
        if byte.is_ascii_alphanumeric() || b"-./:=".contains(&byte) {
            url.push(byte.into());
        } else {
            write!(url, "%{byte:02X}").expect("a string takes any text");
        }
    }
    url
}

#[cfg(test)]
mod tests {
    fn rewritten(markdown: &str) -> Result<String, String> {
        super::with_rustdoc_links(markdown, &|_| Ok("<svg />".to_owned()))
    }

    #[test]
    fn links_to_pages_and_images_are_rewritten() {
        assert_eq!(
            rewritten("[`a`](from-good-lp.md#b-c), ![d](e.svg)").unwrap(),
            "[`a`](crate::manual::from_good_lp#b-c), ![d](data:image/svg+xml,%3Csvg%20/%3E)"
        );
    }

    #[test]
    fn code_and_other_links_are_left_alone() {
        let text = "`f[0](x.md)` [a](#b) [c](https://example.com/d.md)\n```\ng[1](y)\n```\n";
        assert_eq!(rewritten(text).unwrap(), text);
    }

    #[test]
    fn a_link_that_would_break_is_refused() {
        assert!(rewritten("[a](../README.md)").unwrap_err().contains("`../README.md`"));
    }
}
