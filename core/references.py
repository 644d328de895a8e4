"""The papers that the methods come from."""

PAPERS = (
    "Hoenig, J. M. (1995). What can we learn about lumpfish mortality from sex ratio data? "
    "DFO Atlantic Fisheries Research Document 95/62.",
    "Marjomäki, T. J. (2005). Evaluation of different harvest strategies for a vendace population with "
    "highly variable recruitment: a simulation approach. Boreal Environment Research 10: 255–273.",
    "Marjomäki, T. J., Auvinen, H., Helminen, H., Huusko, A., Huuskonen, H., Hyvärinen, P., Jurvelius, J., "
    "Sarvala, J., Valkeajärvi, P., Viljanen, M. & Karjalainen, J. (2021). Occurrence of two-year cyclicity, "
    "“saw-blade fluctuation”, in vendace populations in Finland. Annales Zoologici Fennici 58: 215–229. "
    "doi:10.5735/086.058.0408",
    "Marjomäki, T. J., Valkeajärvi, P. & Karjalainen, J. (2023). Males die young, which may cause an Allee "
    "effect during a population collapse of the Vendace Coregonus albula. Transactions of the American "
    "Fisheries Society 152: 711–725. doi:10.1002/tafs.10435",
    "Marjomäki, T. J., Auvinen, H., Helminen, H., Huusko, A., Huuskonen, H., Hyvärinen, P., Jurvelius, J., "
    "Karels, A., Sarvala, J., Valkeajärvi, P. & Karjalainen, J. (2024). Vendace populations on the life "
    "table: between-lake variation and the association between early life and mature survival and growth. "
    "International Journal of Limnology 60: 11. doi:10.1051/limn/2024011",
)
