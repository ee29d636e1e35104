vehicle_interfaces/Header header
string[] idtable
