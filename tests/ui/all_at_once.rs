use inline_lp::{Error, Rational, lp};

fn plan(capacity: f64, name: &str) -> Result<Rational, Error> {
    let problem = lp! {
        var x, y;
        var z[i in 0..3];
        maximize x * y + capcity * x;
        subject to
            a: x + y < 18;
            b: z[0, 1] <= capacity;
            c: z[1] <= name;
    };
    let s = problem.solve()?;
    println!("{problem} {s} {} {}", s.z[0].to_f64(), s.a.dual());
    for (key, value) in s.z.iter() {
        println!("{key} {}", value.to_f64());
    }
    Ok(s.objective() + &s.x)
}

fn main() {
    plan(1.0, "a").unwrap();
}
