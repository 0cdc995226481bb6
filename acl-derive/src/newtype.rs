use syn::{Data, DeriveInput, Member, Type};

/// The one field of a newtype.
pub fn inner(input: &DeriveInput) -> Option<(Member, &Type)> {
    match &input.data {
        Data::Struct(data) if data.fields.len() == 1 => {
            data.fields.members().zip(data.fields.iter().map(|field| &field.ty)).next()
        }
        _ => None,
    }
}
