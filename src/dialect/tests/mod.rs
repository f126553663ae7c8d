mod cases;
mod comparison;
mod diagnoses;
mod limits;
mod properties;
mod random;
