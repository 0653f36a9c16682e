//! Numbers and solutions through serde. Run it with and without `serde_json/arbitrary_precision`.

mod numbers;
mod solutions;
mod stored_data;

use inline_lp::Rational;

fn exactly(text: &str) -> Rational {
    text.parse().unwrap()
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Row {
    name: String,
    value: Rational,
}

fn csv_values(text: &str) -> Result<Vec<Rational>, csv::Error> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    reader.deserialize::<Row>().map(|row| Ok(row?.value)).collect()
}
