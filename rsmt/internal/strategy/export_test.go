package strategy

var CheckEachMethod = checkEachMethod
