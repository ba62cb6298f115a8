package collect

const ListBudget = listBudget

var PairKey = pairKey
