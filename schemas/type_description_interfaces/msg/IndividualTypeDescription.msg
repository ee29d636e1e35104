string<=255 type_name
type_description_interfaces/Field[] fields
