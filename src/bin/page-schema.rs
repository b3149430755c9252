//! Prints the schema from which the page's TypeScript types are generated.

fn main() {
    println!("{:#}", soffit::page_schema());
}
